#include "assertions.h"

crane_error error = {.struct_size = sizeof error};

double distance(const double a[3], const double b[3]) {
  return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

void check_status(crane_status status, crane_status expected, const char *call, const char *file,
                  int line) {
  if (status == expected) return;
  print_error("%s gave %s, not %s: %s\n", call, crane_status_name(status),
              crane_status_name(expected), status == CRANE_OK ? "" : error.message);
  _fail(file, line);
}

void check_refusal(crane_status status, crane_status expected, const char *word, const char *call,
                   const char *file, int line) {
  if (status == expected && error.status == expected && error.message[0] != '\0' &&
      strstr(error.message, word) != NULL) {
    return;
  }
  print_error("%s gave %s and stored %s, \"%s\"; expected %s, naming \"%s\"\n", call,
              crane_status_name(status), crane_status_name(error.status), error.message,
              crane_status_name(expected), word);
  _fail(file, line);
}

void check_order(double value, double bound, const char *what, const char *file, int line) {
  if (value <= bound) return;
  print_error("%s is %.12g, above %.12g\n", what, value, bound);
  _fail(file, line);
}
