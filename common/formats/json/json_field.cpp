#include "common/formats/json/json_field.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string described(const JsonNode& node) {
  switch (node.kind) {
    case JsonNode::Kind::null:
      return "null";
    case JsonNode::Kind::boolean:
      return node.number != 0 ? "true" : "false";
    case JsonNode::Kind::number:
      return fmt::format("{}", node.number);
    case JsonNode::Kind::string:
      return "the text " + in_quotes(node.text);
    case JsonNode::Kind::array:
      return "a list";
    case JsonNode::Kind::object:
      break;
  }
  return "an object";
}

}  // namespace

void JsonField::fail(const std::string& problem) const { throw InputError("{}: {}", place(), problem); }

std::string JsonField::place() const { return source_->place(offset()) + (parent_ == nullptr ? "" : ": " + path()); }

std::string JsonField::path() const {
  std::string steps;
  for (const JsonField* field = this; field->parent_ != nullptr; field = field->parent_) {
    const bool in_list = field->parent_->node_->kind == JsonNode::Kind::array;
    steps.insert(0, in_list ? fmt::format("[{}]", field->position_) : '.' + printable(field->node_->key.substr(0, 80)));
  }
  return steps.starts_with('.') ? steps.substr(1) : steps;
}

void JsonField::expect(JsonNode::Kind kind, std::string_view wanted) const {
  if (node_->kind != kind) fail(fmt::format("found {}. Write {} here.", described(*node_), wanted));
}

bool JsonField::boolean() const {
  expect(JsonNode::Kind::boolean, "true or false");
  return node_->number != 0;
}

double JsonField::number() const {
  expect(JsonNode::Kind::number, "a number, without quotes,");
  return node_->number;
}

int JsonField::integer(int least, int most) const {
  const double value = number();
  if (value != std::floor(value) || value < least || value > most) {
    fail(fmt::format("found {}. Write a whole number from {} to {} here.", value, least, most));
  }
  return static_cast<int>(value);
}

std::uint64_t JsonField::count() const {
  const double value = number();
  if (const auto exact = parse_number<std::uint64_t>(node_->text)) return *exact;
  if (value != std::floor(value) || value < 0 || value > UINT32_MAX) {
    fail(fmt::format("found {}. Write a whole number, 0 or more, here.", value));
  }
  return static_cast<std::uint64_t>(value);
}

const std::string& JsonField::string() const {
  expect(JsonNode::Kind::string, "text in double quotes");
  return node_->text;
}

const std::string& JsonField::name() const {
  const std::string& text = string();
  if (text.empty()) fail("the name is empty. Give it one.");
  if (text.size() > limits::kNameBytes) {
    fail(fmt::format("the name is longer than the limit of {} bytes. Shorten it.", with_commas(limits::kNameBytes)));
  }
  return text;
}

std::size_t JsonField::size() const {
  expect(JsonNode::Kind::array, "a list in [ ]");
  return node_->children.size();
}

void JsonField::allow_keys(std::initializer_list<std::string_view> keys) const {
  expect(JsonNode::Kind::object, "an object in { }");
  for (const JsonNode& child : node_->children) {
    if (std::ranges::any_of(keys, [&](std::string_view key) { return equal_ignoring_case(key, child.key); })) continue;
    const std::vector<std::string> known(keys.begin(), keys.end());
    JsonField(*this, child)
        .fail(fmt::format("unknown key {}.{} The keys here are {}.", in_quotes(child.key), suggestion(child.key, known),
                          listed(known, known.size())));
  }
}

const JsonNode* JsonField::member(std::string_view key) const {
  expect(JsonNode::Kind::object, "an object in { }");
  for (const JsonNode& child : node_->children) {
    if (equal_ignoring_case(child.key, key)) return &child;
  }
  return nullptr;
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
  const JsonNode* child = member(key);
  if (child == nullptr || child->kind == JsonNode::Kind::null) return std::nullopt;
  return JsonField(*this, *child);
}

JsonField JsonField::get(std::string_view key) const {
  const JsonNode* child = member(key);
  if (child == nullptr) fail(fmt::format("the key \"{}\" is missing. Add it to this object.", key));
  return {*this, *child};
}

JsonFile::JsonFile(const Path& path, int newest) : JsonFile(read_source(path, limits::kFileBytes), newest) {}

JsonFile::JsonFile(SourceText source, int newest) : source_(std::move(source)) {
  root.get("version").check_version(newest);
}

void JsonField::check_version(int newest) const {
  const int version = integer(1, INT_MAX);
  if (version > newest) {
    fail(fmt::format("the file is of version {}, and this almanac reads up to version {}. Upgrade almanac.", version,
                     newest));
  }
}

}  // namespace almanac
