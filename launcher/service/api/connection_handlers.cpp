#include "launcher/service/api/handlers.hpp"

#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/work/holidays.hpp"
#include "launcher/service/work/sign_in_mail.hpp"
#include "launcher/store/sqlite/audit_log.hpp"

namespace almanac::service {
namespace {

// Someone is waiting, and a wrong port often gives no answer at all.
constexpr auto kPatienceOfATest = std::chrono::seconds(15);

NetworkOptions impatient(NetworkOptions network) {
  network.timeout_seconds = std::min(network.timeout_seconds, static_cast<double>(kPatienceOfATest.count()));
  return network;
}

// `attempt` says what has worked, or throws why not.
Reply result_of(const std::function<std::string()>& attempt) try {
  return json_reply(200, {{"works", true}, {"detail", attempt()}});
} catch (const Rejection&) {
  throw;
} catch (const std::runtime_error& error) {
  return json_reply(200, {{"works", false}, {"detail", error.what()}});
}

// `failure` is that of the mail, if one was tried.
Reply hand_over_a_link(Call& call, const std::string& failure) {
  return call.change([&](Amendment& change) {
    const Entity& person = call.entity();
    const bool has_signed_in = !read_audit_log(change.sql, {.actor = person.id, .most = 1}).empty();
    if (!may_hand_over_a_link(change.next, person, has_signed_in))
      throw Rejection(409, failure.empty()
                               ? "This person has signed in before, or has a calendar or private meetings, so only "
                                 "they may get a link. Set up mail, or print one with `launcher admin sign-in`."
                               : "The invitation could not be mailed: " + failure);
    Credential link = invitation_for(person.id, change.now);
    const std::string token = issue(change.sql, link);
    change.log("made an invitation", EntityKind::person, person.id);
    Json view{{"link", sign_in_link(call.services.site, token)}};
    if (!failure.empty()) view["failure"] = failure;
    return json_reply(201, view);
  });
}

}  // namespace

Reply test_calendars(Call& call) {
  const Entity& owner = call.entity();
  if (!call.snapshot->staff->calendars.contains(owner.id))
    throw Rejection(409, "There is no calendar to test. Add one first.");
  const std::shared_ptr<const Reading> before = call.services.calendars.reading_of(owner.id);
  call.services.calendars.read({owner.id}, std::chrono::steady_clock::now(), kPatienceOfATest,
                               call.services.network.stop);
  return result_of([&] {
    const std::shared_ptr<const Reading> reading = call.services.calendars.reading_of(owner.id);
    if (!reading || reading == before)
      throw RunError("The calendar has not answered within {} seconds. Check its address.", kPatienceOfATest.count());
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
    Mailer(impatient(call.services.network), staff.team.mail_server, staff.team.organizer)
        .send({{reader.name, reader.email},
               "Test",
               shown_name_of(staff.team),
               "Mail works.\n\nYou asked for this test.\n"});
    return fmt::format("The server has taken a mail for {}. See whether it arrives.", reader.email);
  });
}

Reply invite_person(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  const Entity& person = call.entity();
  if (!person.keys.contains("email") || staff.has_left(person, call.now()))
    throw Rejection(409, "Only someone who has an address, and has not left, can sign in.");
  if (!lack_for_mail(staff.team.mail_server, staff.team.organizer).empty()) return hand_over_a_link(call, "");
  try {
    mail_sign_in_link(call.services.keeper, invitation_for(person.id, call.now()), call.services.site,
                      impatient(call.services.network), call.caller->name);
  } catch (const StoreFailure&) {
    throw;
  } catch (const std::runtime_error& error) {
    return hand_over_a_link(call, error.what());
  }
  return json_reply(201, Json::object());
}

}  // namespace almanac::service
