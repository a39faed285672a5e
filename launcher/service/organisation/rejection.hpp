#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace almanac::service {

struct FieldError {
  bool operator==(const FieldError&) const = default;

  std::string field;
  std::string message;
};

// Refuses a request, which has then changed nothing. Its status is HTTP's.
class Rejection : public std::runtime_error {
 public:
  Rejection(int code, const std::string& detail) : std::runtime_error(detail), status(code) {}
  Rejection(int code, std::vector<FieldError> found)
      : std::runtime_error(found.at(0).field + ": " + found.at(0).message), status(code), errors(std::move(found)) {}
  Rejection(int code, std::string field, std::string message)
      : Rejection(code, std::vector<FieldError>{{std::move(field), std::move(message)}}) {}

  // The same, with that text before each field.
  Rejection at(const std::string& place) const {
    std::vector<FieldError> placed = errors;
    for (FieldError& error : placed) error.field.insert(0, place);
    return placed.empty() ? *this : Rejection(status, std::move(placed));
  }

  int status;
  std::vector<FieldError> errors;
};

inline void reject_if_any(std::vector<FieldError> errors) {
  if (!errors.empty()) throw Rejection(422, std::move(errors));
}

}  // namespace almanac::service
