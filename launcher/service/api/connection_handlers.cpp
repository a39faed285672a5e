#include "launcher/service/api/handlers.hpp"

#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/work/holidays.hpp"
#include "launcher/service/work/sign_in_mail.hpp"

namespace almanac::service {
namespace {

// `attempt` says what has worked, or throws why not.
Reply result_of(const std::function<std::string()>& attempt) try {
  return json_reply(200, {{"works", true}, {"detail", attempt()}});
} catch (const Rejection&) {
  throw;
} catch (const std::runtime_error& error) {
  return json_reply(200, {{"works", false}, {"detail", error.what()}});
}

}  // namespace

Reply test_calendars(Call& call) {
  const Entity& owner = call.entity();
  if (!call.snapshot->staff->calendars.contains(owner.id))
    throw Rejection(409, "There is no calendar to test. Add one first.");
  const std::shared_ptr<const Reading> before = call.services.calendars.reading_of(owner.id);
  call.services.calendars.read({owner.id}, std::chrono::steady_clock::now(), Services::kPatience,
                               call.services.network.stop);
  return result_of([&] {
    const std::shared_ptr<const Reading> reading = call.services.calendars.reading_of(owner.id);
    if (!reading || reading == before)
      throw RunError("The calendar has not answered within {} seconds. Check its address.",
                     Services::kPatience.count());
    if (!reading->failure.empty()) throw RunError("{}", reading->failure);
    return std::string("The calendar can be read.");
  });
}

Reply test_holidays(Call& call) {
  if (!call.entity().keys.contains("holidays"))
    throw Rejection(409, "This office has no calendar of holidays. Add one first.");
  refresh_holidays(call.services.keeper, call.services.network);
  return result_of([&] {
    ReadTransaction sql(call.services.keeper.database());
    if (const std::string failure = failure_of_holidays(sql, call.entity()); !failure.empty())
      throw RunError("{}", failure);
    return std::string("The holidays can be read.");
  });
}

Reply test_mail(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  const Team::Person& reader = staff.person(*staff.find(EntityKind::person, call.caller->id));
  return result_of([&] {
    if (const std::string lack = lack_for_mail(staff.team.mail_server, staff.team.organizer); !lack.empty())
      throw RunError("{}", lack);
    Mailer(call.services.impatient_network(), staff.team.mail_server, staff.team.organizer)
        .send({{reader.name, reader.email},
               "Test",
               shown_name_of(staff.team),
               "Mail works.\n\nYou asked for this test.\n"});
    return fmt::format("The server has taken a mail for {}. See whether it arrives.", reader.email);
  });
}

}  // namespace almanac::service
