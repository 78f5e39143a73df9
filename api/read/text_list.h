#pragma once

#include "core/base/text_list.h"
