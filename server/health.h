#pragma once

/* `kith health`: asks the daemon on this machine for /healthz, for a container that has no curl.
 * Takes the arguments from "health" on, and returns the exit status. */
int health_command(int argc, char **argv);
