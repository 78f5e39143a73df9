#pragma once

#include "core/base/bytes.h"
