#include "common/formats/results/deliveries.hpp"

#include <algorithm>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/support/limits.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

constexpr int kDeliveriesVersion = 1;

// An occurrence with a longer period than a day may move to another day of it.
std::vector<Interval> days_off_of(const Meeting& series, const Instance& instance) {
  std::vector<Interval> days;
  for (const Attendee& attendee : series.attendees) {
    if (!attendee.optional && series.series->repeat.unit == Repeat::Unit::day)
      std::ranges::copy(instance.people[attendee.person].later_days_off, std::back_inserter(days));
  }
  return merged(std::move(days));
}

OpenSeries read_open_series(const JsonField& object) {
  OpenSeries series{read_utc(object.get("until"))};
  object.get("days_off").for_each([&](const JsonField& days) {
    series.days_off.push_back({read_utc(days.get("from")), read_utc(days.get("to"))});
  });
  return series;
}

void write_open_series(JsonWriter& json, const std::string& uid, const OpenSeries& series) {
  json.begin_object().field("uid", uid).field("until", utc_text(series.until));
  json.key("days_off").list(series.days_off, [&](const Interval& days) {
    json.begin_object().field("from", utc_text(days.begins)).field("to", utc_text(days.ends)).end_object();
  });
  json.end_object();
}

}  // namespace

Deliveries Deliveries::of(const Instance& instance) {
  Deliveries all{instance.plan.organizer, instance.mail_server};
  const auto add = [&](const auto& owner, const std::string& email, const std::string& zone) {
    Recipient& recipient = all.recipients.emplace_back(Recipient{{owner.id, email}, zone, owner.delivery});
    if (recipient.zone.empty() && instance.calendar.dates) recipient.zone = instance.calendar.dates->zone;
    if (owner.delivery == Delivery::caldav)
      recipient.addresses = owner.calendar_file.value_or(CalendarFile()).addresses;
  };
  for (const Person& person : instance.people) add(person, person.email, person.zone);
  for (const Room& room : instance.rooms) add(room, room.email, "");
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.goes_on_until || meeting.waits_for || !all.open_uids.insert(meeting.uid).second) continue;
    const OpenSeries series{*meeting.goes_on_until, days_off_of(meeting, instance)};
    const auto note = [&](Recipient& recipient) {
      if (recipient.way == Delivery::mail) recipient.open_series[meeting.uid] = series;
    };
    for (const Attendee& attendee : meeting.attendees) note(all.recipients[attendee.person.value]);
    for (const RoomId room : meeting.rooms) note(all.recipients[instance.people.size() + room.value]);
  }
  return all;
}

bool Deliveries::is_needed() const {
  return std::ranges::any_of(recipients, [](const Recipient& recipient) { return recipient.way != Delivery::file; });
}

Recipient read_recipient(const JsonField& object) {
  const auto* way = std::ranges::find(kDeliveryNames, object.get("deliver").string());
  if (way == kDeliveryNames.end()) object.get("deliver").fail("write file, caldav or mail here.");
  Recipient recipient{{object.get("name").name(), object.get("email").string()},
                      object.get("zone").string(),
                      static_cast<Delivery>(way - kDeliveryNames.begin())};
  object.get("addresses").for_each([&](const JsonField& address) { recipient.addresses.push_back(address.string()); });
  if (const auto series = object.find("open_series"))
    series->for_each(
        [&](const JsonField& one) { recipient.open_series[one.get("uid").string()] = read_open_series(one); });
  return recipient;
}

void write_recipient(JsonWriter& json, const Recipient& recipient) {
  json.begin_object()
      .field("name", recipient.contact.name)
      .field("email", recipient.contact.email)
      .field("zone", recipient.zone);
  json.field("deliver", kDeliveryNames.at(static_cast<std::size_t>(recipient.way)))
      .field("addresses", recipient.addresses);
  if (!recipient.open_series.empty())
    json.key("open_series").list(recipient.open_series, [&](const auto& series) {
      write_open_series(json, series.first, series.second);
    });
  json.end_object();
}

Deliveries Deliveries::read(const Path& file) {
  const JsonFile json(file, kDeliveriesVersion);
  const JsonField& root = json.root;
  Deliveries all{{root.get("organizer").string(), root.get("organizer_email").string()}, root.get("mail").string()};
  root.get("recipients").for_each([&](const JsonField& item) { all.recipients.push_back(read_recipient(item)); });
  if (const auto uids = root.find("open_uids"))
    uids->for_each([&](const JsonField& uid) { all.open_uids.insert(uid.string()); });
  return all;
}

std::string Deliveries::to_json() const {
  JsonWriter json;
  json.begin_object()
      .field("version", kDeliveriesVersion)
      .field("organizer", organizer.name)
      .field("organizer_email", organizer.email);
  json.field_unless_empty("open_uids", std::vector(open_uids.begin(), open_uids.end()));
  json.field("mail", mail_server)
      .key("recipients")
      .list(
          recipients, [&](const Recipient& one) { write_recipient(json, one); }, 1);
  return json.end_object().take_line();
}

void Deliveries::set(Recipient recipient) {
  const auto known =
      std::ranges::find(recipients, recipient.contact.name, [](const Recipient& one) { return one.contact.name; });
  if (known == recipients.end()) return recipients.push_back(std::move(recipient));
  recipient.open_series = std::move(known->open_series);
  *known = std::move(recipient);
}

}  // namespace almanac
