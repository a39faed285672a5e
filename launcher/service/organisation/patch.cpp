#include "launcher/service/organisation/patch.hpp"

#include "common/formats/plans/plan_parts.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/organisation/rejection.hpp"

namespace almanac::service {
namespace {

constexpr std::size_t kMostItems = 5000;

Json clean_text(const Json& value, bool may_have_lines = false) {
  if (value.is_structured() || value.is_null()) throw Misspelling("write one text or number here.");
  const std::string text = composed(trimmed(replaced(scalar_text(value), "\r\n", "\n")));
  const auto is_control = [&](unsigned char c) {
    return (c < ' ' || c == 0x7F) && !(may_have_lines && (c == '\n' || c == '\t'));
  };
  if (std::ranges::any_of(text, is_control))
    throw Misspelling("this holds a line break or a control character. Take that out.");
  const std::size_t most = may_have_lines ? limits::kNotesBytes : limits::kNameBytes;
  if (text.size() > most)
    throw Misspelling(fmt::format("this is longer than the limit of {} bytes. Shorten it.", with_commas(most)));
  return text.empty() ? Json() : Json(text);
}

Json clean_scalar(const Json& value) { return value.is_number() || value.is_boolean() ? value : clean_text(value); }

// As in a plan, one text may hold several names on lines of their own.
Json clean_lines(const Json& value) { return clean_text(value, /*may_have_lines=*/true); }

Json clean_list(const Json& value, Json (*clean)(const Json&)) {
  if (value.is_object()) throw Misspelling("write a text or a list here.");
  if (value.size() > kMostItems)
    throw Misspelling(fmt::format("this list is longer than the limit of {} items. Shorten it, or use groups.",
                                  with_commas(kMostItems)));
  Json list;
  for (const Json& item : value) {
    if (Json cleaned = clean(item); !cleaned.is_null()) list.push_back(std::move(cleaned));
  }
  return list;
}

Json clean_object(const Json& value) {
  if (!value.is_object()) return clean_text(value);
  Json object = Json::object();
  for (const auto& [key, part] : value.items())
    object[scalar_text(clean_text(key))] = part.is_null() ? part : clean_scalar(part);
  return object;
}

Json clean_value(const Key& key, const Json& value) {
  if (value.is_null()) return value;
  switch (key.shape) {
    case Key::Shape::text:
      return clean_text(value);
    case Key::Shape::long_text:
      return clean_lines(value);
    case Key::Shape::value:
      return value.is_array() ? clean_list(value, clean_scalar) : clean_scalar(value);
    case Key::Shape::names:
      return clean_list(value, clean_lines);
    case Key::Shape::flag:
      return parse_switch(scalar_text(clean_text(value)));
    case Key::Shape::object:
      if (value.is_array()) throw Misspelling("write an object here.");
      return clean_object(value);
    case Key::Shape::trips:
      return value.is_array() ? clean_list(value, clean_object) : clean_object(value);
    case Key::Shape::secret:
      break;
  }
  // Spaces may be part of a password.
  return clean_text(value).is_null() ? Json() : Json(scalar_text(value));
}

}  // namespace

Patched Patched::of(EntityKind kind, Json keys, const Json& request) {
  if (!request.is_object()) throw Rejection(422, "body", "send a JSON object here, in { }.");
  Patched patched{std::move(keys)};
  std::vector<FieldError> errors;
  for (const auto& [typed, value] : request.items()) {
    const std::string name = plain_key(typed);
    const Key* key = key_named(kind, name);
    if (key == nullptr && !is_only_shown(name)) {
      const std::vector<std::string> known = mapped(keys_of(kind), &Key::name);
      errors.push_back({typed, fmt::format("unknown key.{} The keys here are {}.", suggestion(name, known),
                                           listed(known, known.size()))});
    }
    if (key == nullptr) continue;
    try {
      const Json cleaned = clean_value(*key, value);
      if (key->shape == Key::Shape::secret || name == "id") {
        (name == "id" ? patched.id : patched.secret) = scalar_text(cleaned);
        continue;
      }
      const Json before = value_at(patched.keys, name);
      patched.named.push_back(name);
      patched.keys.merge_patch({{name, cleaned}});
      if (value_at(patched.keys, name).empty()) patched.keys.erase(name);
      if (value_at(patched.keys, name) != before) patched.changed.push_back(name);
    } catch (const Misspelling& error) {
      errors.push_back({name, error.what()});
    }
  }
  reject_if_any(std::move(errors));
  return patched;
}

bool Patched::has_changed(std::string_view key) const { return is_in(key, changed); }

bool is_on(const Json& keys, const std::string& key) { return value_at(keys, key) == true; }

}  // namespace almanac::service
