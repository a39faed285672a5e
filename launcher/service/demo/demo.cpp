#include "launcher/service/demo/demo.hpp"

#include <regex>

#include "common/support/text.hpp"
#include "launcher/service/admin/import.hpp"
#include "launcher/service/embedded/embedded_files.hpp"
#include "launcher/service/serve.hpp"
#include "launcher/service/work/service_log.hpp"

namespace almanac::service {

namespace {

// So that the days before today have their meetings too. The single meetings keep to the dates that the import gave
// them.
void plan_as_of_monday(Service::Options options) {
  options.clock = [clock_in = options.clock](const Zone& zone) {
    const Seconds now = clock_in(zone).now();
    const Seconds monday = zone.to_utc(monday_of(day_of(now + zone.offset_at(now))) * kDay);
    return Clock{monday - std::time(nullptr)};
  };
  Service(options).plan_now();
}

}  // namespace

void serve_demo(Service::Options options, const std::string& listen, const std::stop_token& stop) {
  if (!std::regex_match(listen, std::regex(R"((localhost|\[::1\]|127(\.\d{1,3}){3}):\d{1,5})")))
    throw InputError("--listen: a demo lets anyone in, so it listens only on loopback. Write it as 127.0.0.1:8080.");
  start_log("serve", "warn");
  const ScratchDirectory folder;
  for (const EmbeddedFile& file : demo_files())
    write_file(folder.path() / file.name, std::string(file.bytes), Access::owner_only);
  options.data = folder.path() / "data";
  options.is_a_demo = true;
  import_plan({.data = options.data, .plan = folder.path() / "plan.yaml", .clock = options.clock(Zone())},
              ignore_notice);
  plan_as_of_monday(options);
  serve(options, listen, stop);
}

}  // namespace almanac::service
