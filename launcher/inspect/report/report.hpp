#pragma once

#include <string>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

enum class ReportDetail {
  shareable,  // The schedule, and nothing that shows when anyone is busy or off work.
  calendars,
};

// One page that works offline. If the trace is not empty, the page has a player.
std::string report_html(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail);

// Its two steps, for a caller that leaves more out. The data is JSON: see page/types.d.ts.
std::string report_data(const Instance& instance, const Schedule& schedule, Trace& trace, ReportDetail detail);
std::string report_page(const std::string& data);

}  // namespace almanac
