#include "launcher/service/organisation/plan_fields.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/organisation/keys.hpp"

namespace almanac::service {
namespace {

Field field_of(const Json& value, const std::string& key, const std::string& place, Problems& problems) {
  Field field{&problems, place, key};
  if (value.is_null()) return field;
  field.kind = value.is_object() ? Field::Kind::map : value.is_array() ? Field::Kind::list : Field::Kind::text;
  if (field.kind == Field::Kind::text) field.text = scalar_text(value);
  for (auto child = value.begin(); value.is_structured() && child != value.end(); ++child)
    field.children.push_back(field_of(*child, value.is_object() ? child.key() : "", place, problems));
  return field;
}

}  // namespace

Field field_of(EntityKind kind, const Entity& entity, const std::string& prefix, Problems& problems) {
  Field entry{&problems, prefix, "", Field::Kind::map};
  if (key_named(kind, "id") != nullptr) entry.children.push_back(field_of(entity.id, "id", prefix + "id", problems));
  for (const auto& [name, value] : entity.keys.items()) {
    if (const Key* key = key_named(kind, name); key != nullptr && key->is_of_a_plan)
      entry.children.push_back(field_of(value, name, prefix + name, problems));
  }
  return entry;
}

Json json_of(const Field& field) {
  Json value;
  if (field.kind == Field::Kind::text) value = field.text;
  for (const Field& child : field.children) {
    if (child.kind != Field::Kind::empty)
      field.kind == Field::Kind::map ? void(value[child.key] = json_of(child)) : value.push_back(json_of(child));
  }
  return value;
}

std::vector<FieldError> errors_in(const Problems& problems) {
  return mapped(problems.lines(), [](const std::string& line) {
    const std::size_t colon = line.find(": ");
    return FieldError{line.substr(0, colon), line.substr(colon + 2)};
  });
}

}  // namespace almanac::service
