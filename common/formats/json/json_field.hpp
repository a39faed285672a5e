#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "common/formats/json/json_tree.hpp"
#include "common/support/files.hpp"

namespace almanac {

// Reads a JSON value as the type that a format expects. Every error names the file, the line and the path.
// A field refers to the one that it came from, which must outlive it.
class JsonField {
 public:
  JsonField(const SourceText& source, const JsonNode& node) : source_(&source), node_(&node) {}
  JsonField(const JsonField& parent, const JsonNode& node, std::size_t position = 0)
      : source_(parent.source_), node_(&node), parent_(&parent), position_(position) {}

  [[noreturn]] void fail(const std::string& problem) const;

  // "file:line:column: path"
  std::string place() const;
  std::size_t offset() const { return node_->offset; }

  bool is_null() const { return node_->kind == JsonNode::Kind::null; }
  bool is_string() const { return node_->kind == JsonNode::Kind::string; }
  bool boolean() const;
  double number() const;
  int integer(int least, int most) const;
  std::uint64_t count() const;
  const std::string& string() const;
  const std::string& name() const;  // A string that is neither empty nor overlong.

  std::size_t size() const;  // Of a list.
  JsonField at(std::size_t position) const { return {*this, node_->children[position], position}; }

  template <class Visitor>
  void for_each(Visitor&& visit) const {
    for (std::size_t position = 0, items = size(); position < items; ++position) visit(at(position));
  }

  // Keys match in any letter case. `find` takes null for a key that was left out.
  void allow_keys(std::initializer_list<std::string_view> keys) const;
  std::optional<JsonField> find(std::string_view key) const;
  JsonField get(std::string_view key) const;

  // Refuses a file of a later format than `newest`.
  void check_version(int newest) const;

 private:
  void expect(JsonNode::Kind kind, std::string_view wanted) const;
  const JsonNode* member(std::string_view key) const;
  std::string path() const;

  const SourceText* source_;
  const JsonNode* node_;
  const JsonField* parent_ = nullptr;
  std::size_t position_ = 0;
};

// A JSON object with a "version", parsed as a whole. Throws InputError if that version is later than `newest`.
class JsonFile {
 public:
  JsonFile(const Path& path, int newest);
  JsonFile(SourceText source, int newest);
  JsonFile(const JsonFile&) = delete;
  JsonFile& operator=(const JsonFile&) = delete;

 private:
  SourceText source_;
  JsonNode tree_ = parse_json(source_);

 public:
  const JsonField root{source_, tree_};
};

}  // namespace almanac
