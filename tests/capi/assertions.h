/* cmocka, and assertions about statuses and doubles. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* It needs the headers above. */
#include <cmocka.h>

#include "crane_planner.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The error that the calls under these assertions are given. Main thread only. */
extern crane_error error;

#define assert_ok(call) assert_status(call, CRANE_OK)
#define assert_status(call, expected) check_status(call, expected, #call, __FILE__, __LINE__)
/* The call fails with that status, and with a message that contains `word`. */
#define assert_refused(call, expected, word) \
  (crane_error_init(&error, sizeof error),   \
   check_refusal(call, expected, word, #call, __FILE__, __LINE__))
#define assert_invalid(call, word) assert_refused(call, CRANE_INVALID_ARGUMENT, word)

#define assert_near(a, b, tolerance) \
  check_order(fabs((a) - (b)), tolerance, "|" #a " - " #b "|", __FILE__, __LINE__)
#define assert_at_most(value, bound) check_order(value, bound, #value, __FILE__, __LINE__)
#define assert_vectors_near(a, b, tolerance) \
  check_order(distance(a, b), tolerance, "|" #a " - " #b "|", __FILE__, __LINE__)

double distance(const double a[3], const double b[3]);

void check_status(crane_status status, crane_status expected, const char *call, const char *file,
                  int line);
void check_refusal(crane_status status, crane_status expected, const char *word, const char *call,
                   const char *file, int line);
void check_order(double value, double bound, const char *what, const char *file, int line);
