#include "common/terminal/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cstdio>

namespace almanac {

namespace {

template <class Text>
auto store_unless_empty(const std::string& name, Text& target) {
  return [&target, name](const std::string& value) {
    if (value.empty()) throw InputError("{} needs a value, but it is empty", name);
    target = value;
  };
}

}  // namespace

struct CommandLine::Parser {
  Parser(const std::string& command, const std::string& description) : app(description, command) {}

  CLI::App app;
  std::string heading = "Options";
  std::vector<std::string> names;
};

CommandLine::CommandLine(const std::string& command, const std::string& description, const std::string& example)
    : parser_(std::make_unique<Parser>(command, description + '\n')) {
  parser_->app.set_help_flag("-h,--help", "Show this help");
  parser_->app.set_version_flag("--version", "almanac " ALMANAC_VERSION, "Show the version");
  parser_->app.footer("Example:\n  " + example);
  parser_->app.get_formatter()->column_width(32);
  parser_->app.allow_extras();
}

CommandLine::~CommandLine() = default;

void CommandLine::section(const std::string& heading) { parser_->heading = heading; }

void CommandLine::flag(const std::string& name, const std::string& help, const std::function<void()>& set) {
  parser_->app.add_flag_callback(name, set, help)->group(parser_->heading);
  parser_->names.push_back(name);
}

void CommandLine::flag(const std::string& name, const std::string& help, bool& target) {
  flag(name, help, [&target] { target = true; });
}

void CommandLine::option(const Option& option, const std::function<void(const std::string&)>& set) {
  const auto set_each = [set](const CLI::results_t& values) {
    for (const std::string& value : values) set(value);
    return true;
  };
  CLI::Option* added = parser_->app.add_option(option.name, CLI::callback_t(set_each), option.help);
  added->type_name(option.placeholder)->required(option.required)->group(parser_->heading);
  added->multi_option_policy(option.repeatable ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::Throw);
  if (option.repeatable && !option.name.starts_with('-')) added->expected(1, -1)->allow_extra_args();
  parser_->names.push_back(option.name);
}

void CommandLine::text(const Option& described, std::string& target) {
  option(described, store_unless_empty(described.name, target));
}

void CommandLine::path(const Option& described, std::filesystem::path& target) {
  option(described, store_unless_empty(described.name, target));
}

void CommandLine::choice(Option described, const std::vector<std::string>& words,
                         const std::function<void(std::size_t)>& set) {
  described.help += ": " + joined(words);
  option(described, [=](const std::string& typed) { set(choose_word(described.name, typed, words)); });
}

bool CommandLine::parse(Arguments arguments) {
  CLI::App& app = parser_->app;
  const auto refuse_extras = [&] {
    for (const std::string& extra : app.remaining()) {
      if (extra == "--") continue;
      std::vector<std::string> flags = parser_->names;
      std::erase_if(flags, [](const std::string& name) { return !name.starts_with('-'); });
      throw InputError("unknown argument {}.{} The options are: {}. See `{} --help`.", in_quotes(extra),
                       suggestion(extra, flags), joined(flags), app.get_name());
    }
  };
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    refuse_extras();  // A mistyped flag is the likelier cause of a missing one.
    throw InputError("{}. See `{} --help`.", printable(error.what()), app.get_name());
  }
  refuse_extras();
  return true;
}

bool CommandLine::given(const std::string& name) const { return parser_->app.count(name) > 0; }

}  // namespace almanac
