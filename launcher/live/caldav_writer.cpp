#include "launcher/live/caldav_writer.hpp"

#include <algorithm>
#include <set>

#include "common/formats/calendars/stamps.hpp"
#include "common/planning/uids.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/live/webdav.hpp"

namespace almanac {
namespace {

constexpr int kMostConflicts = 3;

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

}  // namespace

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

CaldavWriter::CaldavWriter(HttpClient& client, const Cache& cache, const std::vector<std::string>& addresses,
                           std::string owners_email)
    : client_(client), cache_(cache), owners_email_(std::move(owners_email)) {
  for (const std::string& address : addresses) {
    if (const auto found = calendars_behind(client, address)) {
      calendar_ = found->front();
      look();
      return;
    }
  }
  throw RunError("none of their addresses is a CalDAV calendar. Add one, or write `deliver: mail`.");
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

HttpRequest CaldavWriter::request_for(const Parcel& parcel) const {
  // The events are marked so that the server invites nobody; this header keeps it from replying for the owner.
  HttpRequest request{parcel.is_cancelled() ? "DELETE" : "PUT", {}, {"Schedule-Reply: F"}};
  const auto href = hrefs_.find(parcel.uid);
  const Mirror::Item there = href == hrefs_.end() ? Mirror::Item() : mirror_.items.at(href->second);
  request.url =
      calendar_.url.followed(href == hrefs_.end() ? "almanac-" + digest_of(parcel.uid) + ".ics" : href->second);
  request.headers.push_back(href == hrefs_.end() ? "If-None-Match: *"
                                                 : "If-Match: " + (there.etag.empty() ? "*" : there.etag));
  if (parcel.is_cancelled()) return request;
  request.headers.emplace_back("Content-Type: text/calendar; charset=utf-8");
  request.body = with_owners_additions(parcel.calendar, IcsComponent::parse(there.text), owners_email_).text();
  return request;
}

bool CaldavWriter::deliver(const Parcel& parcel) {
  for (int attempt = 1;; ++attempt) {
    if (parcel.is_cancelled() && !hrefs_.contains(parcel.uid)) return false;
    HttpResponse response = client_.send(request_for(parcel));
    response.status = true_status(response);
    if (response.is_ok() && response.is_web_page()) response.fail();
    if (response.is_ok() || (response.status == 404 && parcel.is_cancelled())) return true;
    if (response.status != 412 && response.status != 409) response.fail();
    if (attempt == kMostConflicts)
      throw RunError("{} keeps refusing it as a conflict (status {}). Delete any other copy of the meeting there.",
                     response.url.shown(), response.status);
    look();
  }
}

}  // namespace almanac
