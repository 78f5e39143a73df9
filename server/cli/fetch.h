/* `kith fetch-encoder`: downloads the default sentence encoder. */
#pragma once

/* The arguments start with the command's name. Is the exit status. */
int fetch_encoder_command(int argc, char **argv);
