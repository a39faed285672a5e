#include "common/formats/plans/yaml_file.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <istream>
#include <map>
#include <regex>
#include <set>

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostValues = 1'000'000;

[[noreturn]] void refuse_size(const std::string& place) {
  throw InputError(
      "{}: past the limit of {} values, nested {} deep. Check for aliases that repeat each other, or split the file.",
      place, with_commas(kMostValues), limits::kNesting);
}

// Feeds yaml-cpp. Inside brackets it may keep every token until they close, so this limits how many it can have read
// without reporting a value.
class MeteredInput final : public std::streambuf {
 public:
  explicit MeteredInput(const SourceText& source) : source_(source) {}

  void note_value() { unreported_ = 0; }

 private:
  int_type underflow() override {
    const std::string_view block = std::string_view(source_.text).substr(offset_, 4096);
    if (block.empty()) return traits_type::eof();
    unreported_ += std::ranges::count_if(
        block, [](char c) { return std::string_view(",[]{}:?&*!\"'").find(c) != std::string_view::npos; });
    if (unreported_ > kMostValues + block.size()) refuse_size(source_.place(offset_));
    offset_ += block.size();
    char* first = const_cast<char*>(block.data());  // Only read.
    setg(first, first, first + block.size());
    return traits_type::to_int_type(*first);
  }

  const SourceText& source_;
  std::size_t offset_ = 0;
  std::size_t unreported_ = 0;
};

// yaml-cpp lets a quote run on to the next one or to the end of the file, and so swallows the entries in between.
// `text` begins with the quote; `indent` is that of the entry that it is the value of.
bool is_runaway_quote(std::string_view text, std::size_t indent) {
  static const std::regex entry(R"((- |[\w ]+:(\s|$)))");
  const char quote = text.front();
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''")) {
      ++at;
    } else if (text[at] == quote) {
      return false;
    } else if (text[at] == '\n') {
      const std::string line(text.substr(at + 1, indent + 40));
      const std::size_t first = line.find_first_not_of(' ');
      if (first <= indent && std::regex_search(line.substr(first), entry, std::regex_constants::match_continuous))
        return true;
    }
  }
  return true;
}

// yaml-cpp writes the escapes \_ and \N as single bytes, which are not UTF-8. Both stand for kinds of space.
std::string with_plain_spaces(const std::string& text) {
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t stray = find_invalid_utf8(rest).value_or(rest.size());
    plain.append(rest.substr(0, stray)).append(stray < rest.size() ? " " : "");
    rest.remove_prefix(std::min(stray + 1, rest.size()));
  }
  return replaced(plain, "\u00A0", " ");
}

// Builds fields from the parser's events, and applies the limits as each value arrives. An alias costs as much as
// what it repeats.
class FieldBuilder final : public YAML::EventHandler {
 public:
  FieldBuilder(const SourceText& source, MeteredInput& input, Problems& problems)
      : source_(source), input_(input), problems_(problems) {}

  std::optional<Field> root;

  // At a token that cannot begin a value, such as a stray comma, yaml-cpp reports empty documents for ever.
  void OnDocumentStart(const YAML::Mark& mark) override {
    if (std::exchange(document_at_, mark.pos) == mark.pos)
      throw YAML::ParserException(mark, "a stray comma or bracket");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!open_.empty()) finish(begin(mark, anchor, Field::Kind::empty));
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    check_quote(mark);
    const std::string text(trimmed(with_plain_spaces(value)));
    Node node = begin(mark, anchor, text.empty() ? Field::Kind::empty : Field::Kind::text);
    node.field.text = text;
    spend({0, text.size()}, mark);
    finish(std::move(node));
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end() || open_.size() + found->second.depth > limits::kNesting) refuse_size(place(mark));
    const Size before = spent_;
    spend(found->second.size, mark);
    finish({.field = found->second.field, .size = before, .depth = found->second.depth});
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(begin(mark, anchor, Field::Kind::list));
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(begin(mark, anchor, Field::Kind::map));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Size {
    std::size_t values = 0;
    std::size_t bytes = 0;
  };
  struct Node {
    Field field;
    Size size;  // While it is open: what had been spent before it. Once it is anchored: its own.
    std::size_t depth = 0;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Field> key;  // Of a map: the one whose value is due.
  };

  std::string place(const YAML::Mark& mark) const {
    return fmt::format("{}:{}", source_.name, std::max(mark.line, 0) + 1);
  }

  void spend(const Size& size, const YAML::Mark& mark) {
    input_.note_value();
    spent_ = {spent_.values + size.values, spent_.bytes + size.bytes};
    if (spent_.values > kMostValues || spent_.bytes > 4 * kLargestYamlFile || open_.size() > limits::kNesting)
      refuse_size(place(mark));
  }

  Node begin(const YAML::Mark& mark, YAML::anchor_t anchor, Field::Kind kind) {
    if (root)
      throw InputError(
          "{}: a second document starts here. Remove the `---` above it, or the text that stands outside the first.",
          place(mark));
    const Size before = spent_;
    const bool is_key = !open_.empty() && open_.back().field.kind == Field::Kind::map && !open_.back().key;
    spend({is_key ? 0U : 1U, 0}, mark);
    Field field{.problems = &problems_, .place = place(mark), .kind = kind};
    return {.field = std::move(field), .size = before, .anchor = anchor};
  }

  void check_quote(const YAML::Mark& mark) const {
    std::string_view text = std::string_view(source_.text).substr(std::min<std::size_t>(mark.pos, source_.text.size()));
    const std::string_view line =
        std::string_view(source_.text).substr(std::min<std::size_t>(mark.pos - mark.column, source_.text.size()), 200);
    while (text.starts_with('&') || text.starts_with('!'))
      text = trimmed(text.substr(std::min(text.size(), text.find_first_of(" \t\r\n"))));
    if ((text.starts_with('"') || text.starts_with('\'')) &&
        is_runaway_quote(text, std::min(line.size(), line.find_first_not_of(" -"))))
      throw InputError("{}: a quote opens in this line and is not closed. Close it.", place(mark));
  }

  void close() {
    Node node = std::move(open_.back());
    open_.pop_back();
    if (node.field.kind == Field::Kind::map) resolve_keys(node.field);
    ++node.depth;
    finish(std::move(node));
  }

  // Complains of repeated keys, and takes in the maps under `<<`.
  static void resolve_keys(Field& map) {
    std::set<std::string> seen;
    Field inherited;
    for (Field& child : std::exchange(map.children, {})) {
      if (!seen.insert(plain_key(child.key)).second)
        child.complain(fmt::format("the key {} is given twice. Keep one.", in_quotes(child.key)));
      (child.key == "<<" ? inherited : map.children.emplace_back()) = std::move(child);
    }
    for (const Field* base : inherited.items()) {
      if (base->kind != Field::Kind::map)
        base->complain("`<<` takes keys from another entry. Give it an alias such as *name.");
      for (const Field& child : base->children) {
        if (seen.insert(plain_key(child.key)).second) map.children.push_back(child);
      }
    }
  }

  void finish(Node node) {
    if (node.anchor != YAML::NullAnchor) {
      const Size own{spent_.values - node.size.values, spent_.bytes - node.size.bytes};
      anchored_[node.anchor] = {.field = node.field, .size = own, .depth = node.depth};
      spent_.values += node.depth > 1 ? own.values / 2 : 0;  // Nested anchors each keep a copy.
    }
    if (open_.empty()) {
      root = std::move(node.field);
      return;
    }
    Node& parent = open_.back();
    parent.depth = std::max(parent.depth, node.depth);
    if (parent.field.kind == Field::Kind::map && !parent.key) {
      parent.key = std::move(node.field);
      return;
    }
    if (std::optional<Field> key = std::exchange(parent.key, std::nullopt)) {
      node.field.key = std::move(key->text);
      node.field.place = std::move(key->place);
    }
    parent.field.children.push_back(std::move(node.field));
  }

  const SourceText& source_;
  MeteredInput& input_;
  Problems& problems_;
  std::vector<Node> open_;
  std::map<YAML::anchor_t, Node> anchored_;
  Size spent_;
  int document_at_ = -1;
};

}  // namespace

Field parse_yaml(const SourceText& source, Problems& problems) {
  if (source.text.size() > kLargestYamlFile) {
    throw InputError("{}: larger than the limit of {} bytes for YAML. Is it the right file?", source.name,
                     with_commas(kLargestYamlFile));
  }
  MeteredInput input(source);
  std::istream stream(&input);
  FieldBuilder builder(source, input, problems);
  try {
    for (YAML::Parser parser(stream); parser.HandleNextDocument(builder);) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError(
        "{}:{}:{}: this is not valid YAML ({}). Indent with spaces, not tabs, close every quote, and put text with "
        "`:`, `#` or brackets in quotes.",
        source.name, error.mark.line + 1, error.mark.column + 1, printable(error.msg));
  }
  if (!builder.root) throw InputError("{}:1: the file is empty. See the manual for what it should hold.", source.name);
  return std::move(*builder.root);
}

}  // namespace almanac
