/* The release. Everything that shows a version takes it from here. */
#pragma once

#define KITH_VERSION "0.2.0"
