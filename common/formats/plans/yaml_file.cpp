#include "common/formats/plans/yaml_file.hpp"

#include <yaml-cpp/yaml.h>

#include <set>

#include "common/model/limits.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

class YamlWalker {
 public:
  YamlWalker(const SourceText& source, Problems& problems) : source_(source), problems_(problems) {}

  Field walk(const YAML::Node& node, const YAML::Mark& mark, std::size_t depth) {
    constexpr std::size_t kMostValues = 1'000'000;
    Field field{.problems = &problems_, .place = fmt::format("{}:{}", source_.name, std::max(mark.line, 0) + 1)};
    bytes_ += node.IsScalar() ? node.Scalar().size() : 0;
    if (depth > limits::kNesting || ++values_ > kMostValues || bytes_ > 4 * kLargestYamlFile) {
      throw InputError("{}: past the limit of {} values, nested {} deep. Check for aliases that repeat each other.",
                       field.place, with_commas(kMostValues), limits::kNesting);
    }
    if (node.IsScalar()) {
      field.text = trimmed(node.Scalar());
      field.kind = field.text.empty() ? Field::Kind::empty : Field::Kind::text;
    } else if (node.IsSequence()) {
      field.kind = Field::Kind::list;
      for (const auto& item : node) field.children.push_back(walk(item, item.Mark(), depth + 1));
    } else if (node.IsMap()) {
      field.kind = Field::Kind::map;
      walk_map(node, field, depth);
    }
    return field;
  }

 private:
  void walk_map(const YAML::Node& node, Field& map, std::size_t depth) {
    std::set<std::string> seen;
    Field inherited;
    for (const auto& entry : node) {
      Field child = walk(entry.second, entry.first.Mark(), depth + 1);
      child.key = entry.first.IsScalar() ? entry.first.Scalar() : "";
      if (!seen.insert(plain_key(child.key)).second)
        child.complain(fmt::format("the key {} is given twice. Keep one.", in_quotes(child.key)));
      (child.key == "<<" ? inherited : map.children.emplace_back()) = std::move(child);
    }
    for (const Field* base : inherited.items()) {
      for (const Field& child : base->children) {
        if (seen.insert(plain_key(child.key)).second) map.children.push_back(child);
      }
    }
  }

  const SourceText& source_;
  Problems& problems_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

Field parse_yaml(const SourceText& source, Problems& problems) {
  if (source.text.size() > kLargestYamlFile) {
    throw InputError("{}: larger than the limit of {} bytes for YAML. Is it the right file?", source.name,
                     with_commas(kLargestYamlFile));
  }
  try {
    std::vector<YAML::Node> documents = YAML::LoadAll(source.text);
    while (!documents.empty() && documents.back().IsNull()) documents.pop_back();
    if (documents.empty())
      throw InputError("{}:1: the file is empty. See the manual for what it should hold.", source.name);
    if (documents.size() > 1)
      throw InputError("{}:{}: a second document starts here. Remove the `---` above it.", source.name,
                       documents[1].Mark().line + 1);
    return YamlWalker(source, problems).walk(documents.front(), documents.front().Mark(), 0);
  } catch (const YAML::Exception& error) {
    throw InputError(
        "{}:{}:{}: this is not valid YAML ({}). Indent with spaces, not tabs, and put text with `:`, `#` or brackets "
        "in quotes.",
        source.name, error.mark.line + 1, error.mark.column + 1, printable(error.msg));
  }
}

}  // namespace almanac
