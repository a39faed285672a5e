#include "launcher/connectors/caldav/caldav_writer.hpp"

#include <algorithm>
#include <set>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/caldav/webdav.hpp"

namespace almanac {
namespace {

constexpr int kMostConflicts = 3;
constexpr const char* kNamePrefix = "almanac-";

bool is_ours(const IcsComponent::Line& line) {
  static const std::set<std::string> names{"UID",      "DTSTAMP",     "SEQUENCE",     "DTSTART",   "DTEND",
                                           "DURATION", "RRULE",       "RDATE",        "EXDATE",    "RECURRENCE-ID",
                                           "SUMMARY",  "STATUS",      "LOCATION",     "ORGANIZER", "ATTENDEE",
                                           "URL",      "DESCRIPTION", "LAST-MODIFIED"};
  return names.contains(line.name);
}

const IcsComponent* event_for(const IcsComponent& calendar, const std::string& recurrence_id) {
  const auto found = std::ranges::find_if(calendar.children, [&](const IcsComponent& event) {
    return event.name == "VEVENT" && event.value("RECURRENCE-ID") == recurrence_id;
  });
  return found == calendar.children.end() ? nullptr : &*found;
}

void keep_answer(IcsComponent& ours, const IcsComponent& theirs, const std::string& owners_email) {
  const auto is_owner = [&](const IcsComponent::Line& line) {
    return line.name == "ATTENDEE" && equal_ignoring_case(line.value, "mailto:" + owners_email);
  };
  const auto asked = std::ranges::find_if(ours.lines, is_owner);
  const auto answered = std::ranges::find_if(theirs.lines, is_owner);
  if (asked == ours.lines.end() || answered == theirs.lines.end() || ours.value("DTSTART") != theirs.value("DTSTART"))
    return;
  const std::string answer = upper_case(answered->parameter("PARTSTAT"));
  if (answer == "ACCEPTED" || answer == "TENTATIVE" || answer == "DECLINED") asked->parameters += ";PARTSTAT=" + answer;
}

// Xandikos answers a conflict with 207, and the real status inside.
long true_status(const HttpResponse& response) {
  if (response.status != 207) return response.status;
  for (const DavResource& resource : read_multistatus(response).resources) {
    if (resource.status / 100 != 2) return resource.status;
  }
  return response.status;
}

// Our events, with what the owner has added to their copy: alarms, their own properties, and their answer as long as
// the time is the same.
IcsComponent with_owners_additions(IcsComponent ours, const IcsComponent& theirs, const std::string& owners_email) {
  for (IcsComponent& event : ours.children) {
    const IcsComponent* same = event_for(theirs, event.value("RECURRENCE-ID"));
    const IcsComponent* model = same != nullptr ? same : event_for(theirs, "");
    if (event.name != "VEVENT" || model == nullptr) continue;
    std::ranges::remove_copy_if(model->lines, std::back_inserter(event.lines), is_ours);
    event.children = model->children;
    if (same != nullptr) keep_answer(event, *same, owners_email);
  }
  return ours;
}

std::string organizer_of(const IcsComponent& calendar) {
  const IcsComponent* event = event_for(calendar, "");
  return event == nullptr ? "" : lower_case(event->value("ORGANIZER"));
}

IcsComponent as_cancelled(IcsComponent calendar) {
  for (IcsComponent& event : calendar.children) {
    if (event.name != "VEVENT") continue;
    std::erase_if(event.lines, [](const IcsComponent::Line& line) { return line.name == "STATUS"; });
    event.lines.push_back({"STATUS", "", "CANCELLED"});
  }
  return calendar;
}

}  // namespace

CaldavWriter::CaldavWriter(HttpClient& client, const Cache& cache, DavCalendar calendar)
    : client_(client), cache_(cache), calendar_(std::move(calendar)) {
  look();
}

void CaldavWriter::look() {
  mirror_ = mirror_of(client_, cache_, calendar_);
  calendar_.version.clear();  // Any further look is for a change.
  hrefs_.clear();
  for (const auto& [href, item] : mirror_.items) {
    for (const IcsComponent& event : IcsComponent::parse(item.text).children) {
      if (event.name == "VEVENT") hrefs_[event.value("UID")] = href;
    }
  }
}

bool CaldavWriter::has_written(const std::string& uid) const {
  return holds(uid) && hrefs_.at(uid).find('/' + (kNamePrefix + digest_of(uid))) != std::string::npos;
}

IcsComponent CaldavWriter::copy_of(const std::string& uid) const {
  return holds(uid) ? IcsComponent::parse(mirror_.items.at(hrefs_.at(uid)).text) : IcsComponent();
}

HttpResponse CaldavWriter::send(const std::string& method, const std::string& uid, std::string body) {
  // The events are marked so that the server invites nobody; this header keeps it from replying for the owner.
  HttpRequest request{method, {}, {"Schedule-Reply: F"}, std::move(body)};
  if (holds(uid)) {
    const std::string& etag = mirror_.items.at(hrefs_.at(uid)).etag;
    request.url = calendar_.url.followed(hrefs_.at(uid));
    request.headers.push_back("If-Match: " + (etag.empty() ? "*" : etag));
  } else {
    // Never a name that was used before: Nextcloud keeps deleted events under theirs, and then refuses a further one.
    request.url = calendar_.url.followed(fmt::format("{}{}-{:x}.ics", kNamePrefix, digest_of(uid), random_id() >> 32U));
    request.headers.emplace_back("If-None-Match: *");
  }
  if (!request.body.empty()) request.headers.emplace_back("Content-Type: text/calendar; charset=utf-8");
  HttpResponse response = client_.send(request);
  response.status = true_status(response);
  return response;
}

bool CaldavWriter::settles(const HttpResponse& response, int attempt) {
  if (response.is_ok() && !response.is_web_page()) return true;
  const bool is_conflict = response.status == 412 || response.status == 409;
  // An event that is gone since the last look is a conflict too, which the next look shows.
  if (!is_conflict && (response.status != 404 || attempt == kMostConflicts)) response.fail();
  if (attempt == kMostConflicts)
    throw RunError("{} keeps refusing it as a conflict (status {}). Delete any other copy of the meeting there.",
                   response.url.shown(), response.status);
  look();
  return false;
}

void CaldavWriter::put(const std::string& uid, const IcsComponent& calendar, const std::string& owners_email,
                       const IcsComponent& forerunner) {
  for (int attempt = 1;; ++attempt) {
    const IcsComponent theirs = holds(uid) ? copy_of(uid) : forerunner;
    const std::string text = with_owners_additions(calendar, theirs, owners_email).text();
    HttpResponse response = send("PUT", uid, text);
    // Cyrus lets no event change its organizer.
    if (response.status == 403 && holds(uid) && organizer_of(theirs) != organizer_of(calendar) &&
        send("DELETE", uid, "").is_ok()) {
      hrefs_.erase(uid);
      response = send("PUT", uid, text);
    }
    if (settles(response, attempt)) return;
  }
}

bool CaldavWriter::remove(const std::string& uid) {
  for (int attempt = 1; holds(uid); ++attempt) {
    HttpResponse response = send("DELETE", uid, "");
    // A server that will not delete it may still let it be marked.
    if (response.status == 403) response = send("PUT", uid, as_cancelled(copy_of(uid)).text());
    if (!settles(response, attempt)) continue;
    hrefs_.erase(uid);
    return true;
  }
  return false;
}

}  // namespace almanac
