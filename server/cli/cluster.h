/* `kith fit` and `kith cluster`: one job with no daemon. They differ only in their defaults. */
#pragma once

/* They take the arguments from the command's own name on, and return the exit status. */
int fit_command(int argc, char **argv);
int cluster_command(int argc, char **argv);
