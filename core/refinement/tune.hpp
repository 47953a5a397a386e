#pragma once
#include <cstdlib>
#include <cstdio>
#define TUNE(name, value) const double name = std::getenv(#name) ? std::atof(std::getenv(#name)) : value
