#pragma once

/* `kith serve`: runs the daemon until SIGTERM or SIGINT. Takes the arguments from "serve" on, and
 * returns the exit status. */
int serve_command(int argc, char **argv);
