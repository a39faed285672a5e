#include "agents/host/calendars/own_deliveries.hpp"

#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/plans/plan_parts.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/addresses.hpp"

namespace almanac {

void OwnDeliveries::read(const Field& file, const proto::OwnerShare& owner, const std::string& email,
                         const proto::NodeConfig& config) {
  if (const Field* server = file.find("mail")) {
    const std::string earlier = std::exchange(deliveries_.mail_server, text_of(server));
    if (const auto fault = fault_in_mail_server(deliveries_.mail_server)) server->complain(*fault);
    if (!earlier.empty() && earlier != deliveries_.mail_server)
      server->complain("another file on this host names another mail server. Use one for all.");
  }
  const Field* field = file.find("deliver");
  const std::optional<Delivery> way = read_delivery(field);
  const Field* notify = file.find("notify");
  if (notify != nullptr && field == nullptr)
    notify->complain("this file must then say how your meetings reach you. Add `deliver`.");
  if (!way) return;
  Recipient& recipient = deliveries_.recipients.emplace_back(
      Recipient{{owner.id(), email}, own_calendar_of(owner, config).dates->zone, *way});
  const auto contact = std::ranges::find(config.contacts(), owner.address(), &proto::Contact::address);
  if (email.empty() && contact != config.contacts().end()) recipient.contact.email = contact->email();
  places_[owner.id()] = field->place;
  if (const std::optional<Notify> stated = read_notify(notify)) {
    recipient.notify = *stated;
    with_notify_.insert(owner.id());
  }
  if (recipient.way != Delivery::mail && !recipient.gets_bulletins()) return;
  if (recipient.way != Delivery::mail && recipient.way != Delivery::summary) field = notify;
  if (recipient.contact.email.empty()) field->complain("there is no address to send mail to. Add `email`.");
  if (config.plan().organizer_email().empty())
    field->complain("mail needs a sender, and the plan has no `organizer`. Ask for one, or write `deliver: caldav`.");
}

void OwnDeliveries::save(const proto::NodeConfig& config) {
  for (Recipient& recipient : deliveries_.recipients) {
    const proto::OwnerShare& owner =
        *std::ranges::find(config.owners(), recipient.contact.name, &proto::OwnerShare::id);
    if (with_notify_.contains(owner.id())) recipient.workdays = workdays_of(days_of(owner), calendar_of(config));
    if (recipient.way != Delivery::caldav) continue;
    const proto::CalendarFile& file = owner.calendar_file();
    if (is_address(file.path())) recipient.addresses.push_back(file.path());
    std::ranges::copy_if(file.more_paths(), std::back_inserter(recipient.addresses), is_address);
    if (recipient.addresses.empty())
      throw InputError("{}: there is no calendar to deliver into. Give `calendar` the address of a CalDAV calendar.",
                       places_[recipient.contact.name]);
  }
  if (config.output().directory().empty()) return;
  const Path path = Path(config.output().directory()) / Deliveries::kOwnFile;
  if (deliveries_.recipients.empty() && deliveries_.mail_server.empty() && !exists(path)) return;
  prepare_directory(path.parent_path());
  write_file(path, deliveries_.to_json(), Access::owner_only);
}

}  // namespace almanac
