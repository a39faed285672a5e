#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "common/support/option.hpp"

namespace almanac {

using Arguments = std::span<const std::string>;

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
  void path(const Option& described, std::filesystem::path& target);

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
    option(described, [=](const std::string& typed) { set(number_in_range(described.name, typed, least, most)); });
  }

  // False if the user asked for --help or --version, which has then been printed.
  [[nodiscard]] bool parse(Arguments arguments);

  bool given(const std::string& name) const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace almanac
