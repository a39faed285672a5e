#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

using Arguments = std::span<const std::string>;

// A name without leading dashes is a positional argument.
struct Option {
  std::string name;
  std::string placeholder;
  std::string help;
  bool required = false;
  bool repeatable = false;
};

// One command's flags. It keeps CLI11, which is slow to compile, in a single file.
class CommandLine {
 public:
  CommandLine(const std::string& command, const std::string& description, const std::string& example);
  ~CommandLine();

  // The heading that --help puts above the options added from now on.
  void section(const std::string& heading);

  void flag(const std::string& name, const std::string& help, const std::function<void()>& set);
  void flag(const std::string& name, const std::string& help, bool& target);
  void option(const Option& option, const std::function<void(const std::string&)>& set);
  void text(const Option& described, std::string& target);

  // `set` receives the position of the chosen word.
  void choice(Option described, const std::vector<std::string>& words, const std::function<void(std::size_t)>& set);

  // `target` is a variable, or a function that takes the number.
  template <class Number, class Target>
  void number(const Option& described, Number least, Number most, Target&& target) {
    std::function<void(Number)> set;
    if constexpr (std::is_invocable_v<Target, Number>) {
      set = std::forward<Target>(target);
    } else {
      set = [&target](Number value) { target = value; };
    }
    option(described, [=](const std::string& typed) {
      const std::optional<Number> value = parse_number<Number>(typed);
      if (!value || !(*value >= least && *value <= most)) {
        throw InputError("{} takes a {}number from {} to {}, not {}", described.name,
                         std::is_integral_v<Number> ? "whole " : "", least, most, in_quotes(typed));
      }
      set(*value);
    });
  }

  // False if the user asked for --help or --version, which has then been printed.
  [[nodiscard]] bool parse(Arguments arguments);

  bool given(const std::string& name) const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

// The position of `typed` among `words`, in any letter case. The error lists them.
std::size_t choose_word(const std::string& what, const std::string& typed, const std::vector<std::string>& words);

}  // namespace almanac
