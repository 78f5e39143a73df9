#pragma once

#include "core/base/dictionary.h"
