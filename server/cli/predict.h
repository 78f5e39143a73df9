/* `kith predict`: labels the rows of a file with a saved model. */
#pragma once

/* Gives the exit status. */
int predict_command(int argc, char **argv);
