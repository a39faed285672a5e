#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace almanac {

// Runs a program's body, turning what it throws into a line on standard error and an exit status.
int report_failures(std::string_view program, const std::function<int()>& body);

// The NoticeSink of a program that a person runs.
void print_notice(const std::string& text);

}  // namespace almanac
