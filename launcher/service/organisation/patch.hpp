#pragma once

#include "launcher/service/organisation/keys.hpp"

namespace almanac::service {

// An entity's keys once a request's have been merged into them (RFC 7386).
struct Patched {
  // A key may be spelt in any letter case. A null, an empty text or an empty list takes it out. Throws a Rejection that
  // names each key that is unknown, or whose value has the wrong shape.
  static Patched of(EntityKind kind, Json keys, const Json& request);

  bool has_changed(std::string_view key) const;

  Json keys;
  std::vector<std::string> changed;
  std::vector<std::string> named;  // All that the request has, changed or not.
  std::string id;                  // If the request states one.
  std::string secret;              // The value of a key that is never stored as it is.
};

// The texts that a flag takes are those of a plan.
bool is_on(const Json& keys, const std::string& key);

}  // namespace almanac::service
