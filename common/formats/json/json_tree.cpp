#include "common/formats/json/json_tree.hpp"

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// nlohmann's SAX events carry no position, so this iterator over its input records how far it has read.
struct TrackingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  TrackingIterator& operator++() {
    *last_read = at++;
    return *this;
  }
  bool operator==(const TrackingIterator& other) const { return at == other.at; }

  const char* at;
  const char** last_read;
};

class TreeBuilder {
 public:
  using Kind = JsonNode::Kind;

  TreeBuilder(const SourceText& source, const JsonStream& stream, const std::function<void(const JsonNode&)>& on_member)
      : source_(source), stream_(stream), on_member_(on_member), last_read_(source.text.data()) {}

  JsonNode build() {
    const char* text = source_.text.data();
    nlohmann::json::sax_parse(TrackingIterator{text, &last_read_},
                              TrackingIterator{text + source_.text.size(), &last_read_}, this);
    return std::move(root_);
  }

  bool null() { return scalar(Kind::null, 0); }
  bool boolean(bool value) { return scalar(Kind::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return scalar(Kind::number, static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*digits*/) { return scalar(Kind::number, value); }
  bool number_unsigned(std::uint64_t value) {
    JsonNode& node = begin(Kind::number);
    node.number = static_cast<double>(value);
    if (value > UINT32_MAX) node.text = std::to_string(value);
    return end();
  }
  bool string(std::string& value) {
    begin(Kind::string).text = value;
    return end();
  }
  static bool binary(nlohmann::json::binary_t& /*never in text*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    constexpr std::size_t kMostKeys = 100;
    const std::vector<JsonNode>& members = open_.back()->children;
    if (members.size() >= kMostKeys)
      fail(fmt::format("more than {} keys in one object. Is it the right file?", kMostKeys));
    for (const JsonNode& member : members) {
      if (equal_ignoring_case(member.key, name))
        fail(fmt::format("the key {} is given twice. Keep one.", in_quotes(name)));
    }
    key_ = name;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const nlohmann::json::exception& error) {
    if (trimmed(source_.text).empty()) fail("the file is empty. It should hold a JSON object.");
    std::string_view detail = error.what();
    const std::size_t dash = detail.find(" - ");
    detail.remove_prefix(dash == std::string_view::npos ? detail.find("] ") + 2 : dash + 3);
    fail(fmt::format("this is not valid JSON ({}). Look for a missing or extra comma, quote or bracket just before it.",
                     printable(detail.substr(0, std::min<std::size_t>(200, detail.find("; last read"))))));
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}: {}", source_.place(offset()), problem);
  }

  std::uint32_t offset() const { return static_cast<std::uint32_t>(last_read_ - source_.text.data()); }

  JsonNode& begin(Kind kind) {
    JsonNode& node = open_.empty() ? root_ : open_.back()->children.emplace_back();
    node.kind = kind;
    node.offset = offset() - (kind == Kind::number && offset() > 0 ? 1 : 0);  // A number ends one character late.
    if (!open_.empty() && open_.back()->kind == Kind::object) node.key = key_;
    return node;
  }

  bool end() {
    if (open_.empty()) return true;
    JsonNode& parent = *open_.back();
    const bool streamed =
        open_.size() == 2 && parent.kind == Kind::array && stream_.take && equal_ignoring_case(parent.key, stream_.key);
    if ((streamed ? streamed_ + 1 : parent.children.size()) > limits::kListItems) {
      fail(fmt::format("this list is longer than the limit of {} items. Split the problem into smaller ones.",
                       with_commas(limits::kListItems)));
    }
    if (streamed) {
      stream_.take(parent.children.back(), streamed_++);
      parent.children.clear();
    } else if (open_.size() == 1 && on_member_) {
      on_member_(parent.children.back());
    }
    return true;
  }

  bool scalar(Kind kind, double number) {
    begin(kind).number = number;
    return end();
  }

  bool open(Kind kind) {
    if (open_.size() >= limits::kNesting) {
      fail(fmt::format("brackets are nested deeper than the limit of {}. Is it the right file?", limits::kNesting));
    }
    open_.push_back(&begin(kind));
    return true;
  }

  bool close() {
    open_.pop_back();
    return end();
  }

  const SourceText& source_;
  const JsonStream& stream_;
  const std::function<void(const JsonNode&)>& on_member_;
  const char* last_read_;
  JsonNode root_;
  std::vector<JsonNode*> open_;
  std::string key_;
  std::size_t streamed_ = 0;
};

}  // namespace

JsonNode parse_json(const SourceText& source, const JsonStream& stream,
                    const std::function<void(const JsonNode&)>& on_member) {
  return TreeBuilder(source, stream, on_member).build();
}

}  // namespace almanac
