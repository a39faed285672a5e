#include "launcher/connectors/fetch.hpp"

#include <algorithm>

#include "common/support/addresses.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

Fetched fetch_once(HttpClient& client, const Cache& cache, const std::string& address) {
  for (const std::unique_ptr<Connector>& connector : all_connectors()) {
    if (std::optional<Fetched> fetched = connector->read(address, client, cache)) return std::move(*fetched);
  }
  throw RunError("{} is no kind of calendar that almanac reads.", shown_address(address));
}

// Microsoft 365 has answered clients that do not look like a browser with status 500, or with an error page.
template <class Attempt>
auto even_if_only_for_browsers(HttpClient& client, Attempt&& attempt) {
  client.pose_as_browser(false);
  try {
    return attempt();
  } catch (const Refusal& refusal) {
    if (!refusal.is_error_page) throw;
  }
  client.pose_as_browser(true);
  return attempt();
}

}  // namespace

Fetched fetch_calendar(HttpClient& client, const Cache& cache, const std::string& address) {
  return even_if_only_for_browsers(client, [&] { return fetch_once(client, cache, address); });
}

std::map<std::string, Fetched> fetch_calendars(const std::vector<std::string>& addresses, const NetworkOptions& options,
                                               const Path& results, const StatusSink& status) {
  std::map<std::string, Fetched> fetched;
  std::vector<std::pair<const std::string, Fetched>*> jobs;
  for (const std::string& address : addresses) {
    if (const auto [entry, is_new] = fetched.try_emplace(address); is_new) jobs.push_back(&*entry);
  }
  const Cache cache(results);
  const std::vector<std::string> failures = on_the_network(
      options, jobs.size(),
      [&](std::size_t job, HttpClient& client) { jobs[job]->second = fetch_calendar(client, cache, jobs[job]->first); },
      [&](std::size_t done) {
        status(fmt::format("read {} of {}", with_commas(done), counted(jobs.size(), "calendar")));
      });
  for (std::size_t job = 0; job < jobs.size(); ++job) jobs[job]->second.failure = failures[job];
  return fetched;
}

std::vector<SourceText> fetch_all(const std::vector<std::string>& addresses, const NetworkOptions& options,
                                  const Path& results, const NoticeSink& notice) {
  for (const std::string& address : addresses) {
    if (const std::optional<std::string> fault = fault_in_web_address(address)) throw InputError("{}", *fault);
  }
  std::vector<SourceText> all;
  for (auto& [address, fetched] : fetch_calendars(addresses, options, results, ignore_notice)) {
    if (!fetched.failure.empty()) throw RunError("{}", fetched.failure);
    std::ranges::for_each(fetched.notices, notice);
    std::ranges::move(fetched.calendars, std::back_inserter(all));
  }
  return all;
}

std::string fetch_spreadsheet(const std::string& address, const NetworkOptions& options) {
  HttpClient client(options);
  return even_if_only_for_browsers(client, [&] {
    HttpResponse response = client.send({.url = Url::parse(address)});
    if (response.status != 200 || response.is_web_page()) response.fail();
    return std::move(response.body);
  });
}

}  // namespace almanac
