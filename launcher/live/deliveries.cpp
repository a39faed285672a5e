#include "launcher/live/deliveries.hpp"

#include <algorithm>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/limits.hpp"

namespace almanac {
namespace {

constexpr int kDeliveriesVersion = 1;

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
  return recipient;
}

void write_recipient(JsonWriter& json, const Recipient& recipient) {
  json.begin_object()
      .field("name", recipient.contact.name)
      .field("email", recipient.contact.email)
      .field("zone", recipient.zone);
  json.field("deliver", kDeliveryNames.at(static_cast<std::size_t>(recipient.way)))
      .field("addresses", recipient.addresses)
      .end_object();
}

Deliveries Deliveries::read(const Path& file) {
  const SourceText source = read_source(file, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  root.get("version").check_version(kDeliveriesVersion);
  Deliveries all{{root.get("organizer").string(), root.get("organizer_email").string()}, root.get("mail").string()};
  root.get("recipients").for_each([&](const JsonField& item) { all.recipients.push_back(read_recipient(item)); });
  return all;
}

std::string Deliveries::to_json() const {
  JsonWriter json;
  json.begin_object()
      .field("version", kDeliveriesVersion)
      .field("organizer", organizer.name)
      .field("organizer_email", organizer.email);
  json.field("mail", mail_server)
      .key("recipients")
      .list(
          recipients, [&](const Recipient& one) { write_recipient(json, one); }, 1);
  return json.end_object().take_line();
}

}  // namespace almanac
