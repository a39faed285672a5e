#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/api/routes.hpp"
#include "launcher/service/api/sessions.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/work/sign_in_mail.hpp"

namespace almanac::service {
namespace {

Credential::Kind kind_of_route(const Call& call) {
  return call.route.path.find("/sessions") != std::string::npos ? Credential::Kind::session : Credential::Kind::token;
}

ReplyMaker showing_the_caller(const Call& call) {
  return [&call](const Snapshot& snapshot) {
    return reply_with(call, snapshot, EntityKind::person, call.caller->id, 201).value();
  };
}

// `failure` is that of the mail, if one was tried.
Reply hand_over_a_link(Call& call, const std::string& failure) {
  return call.change([&](Amendment& change) {
    const std::optional<std::string> token = issue_to_hand_over(change, call.entity());
    if (!token && !failure.empty()) throw Rejection(409, "The invitation could not be mailed: " + failure);
    if (!token)
      throw Rejection(409,
                      "This person has signed in before, has a calendar or private meetings, or is an assistant, so "
                      "only they may get a link. Set up mail, or print one with `launcher admin sign-in`.");
    Json view{{"link", sign_in_link(call.services.site, *token)}};
    if (!failure.empty()) view["failure"] = failure;
    return json_reply(201, view);
  });
}

}  // namespace

Reply invite_person(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  const Entity& person = call.entity();
  if (!person.keys.contains("email") || staff.has_left(person, call.now()))
    throw Rejection(409, "Only someone who has an address, and has not left, can sign in.");
  if (!lack_for_mail(staff.team.mail_server, staff.team.organizer).empty()) return hand_over_a_link(call, "");
  try {
    mail_sign_in_link(call.services.keeper, invitation_for(person.id, call.now()), call.services.site,
                      call.services.impatient_network(), call.caller->name);
  } catch (const StoreFailure&) {
    throw;
  } catch (const std::runtime_error& error) {
    return hand_over_a_link(call, error.what());
  }
  return json_reply(201, Json::object());
}

Reply ask_for_link(Call& call) {
  send_link_to(call, std::string(trimmed(text_at(call.body_with({"email"}), "email"))));
  return {202};
}

Reply open_session(Call& call) {
  return sign_in_by_link(call, text_at(call.body_with({"token"}), "token"), showing_the_caller(call));
}

Reply open_demo_session(Call& call) {
  return sign_in_to_a_demo(call, text_at(call.body_with({"person"}), "person"), showing_the_caller(call));
}

Reply set_up(Call& call) {
  const Json form = call.body_with({"token", "name", "email", "organisation", "zone"});
  return become_first_administrator(call, text_at(form, "token"), form, showing_the_caller(call));
}

Reply list_credentials(Call& call) {
  ReadTransaction sql(call.services.keeper.database());
  return list_reply(mapped(credentials_of(sql, call.caller->id, kind_of_route(call), call.now()),
                           [&](const Credential& one) { return view_of(call, one); }));
}

Reply add_token(Call& call) {
  const Json wish = call.body_with({"label", "days"});
  Credential credential{Credential::Kind::token, call.caller->id, printable(text_at(wish, "label")), call.now()};
  const std::optional<Seconds> days =
      value_at(wish, "days").is_null() ? credential.lifetime / kDay : parse_number<Seconds>(text_at(wish, "days"));
  if (days < 1 || days > credential.lifetime / kDay)
    throw Rejection(422, "days", fmt::format("write a whole number from 1 to {}.", credential.lifetime / kDay));
  credential.lifetime = *days * kDay;
  return call.change([&](Amendment& change) {
    const std::string token = issue(change.sql, credential);
    change.log("made a token", EntityKind::person, call.caller->id);
    Json view = view_of(call, credential);
    view["token"] = token;
    return json_reply(201, view);
  });
}

Reply end_own_credential(Call& call) {
  const Credential::Kind kind = kind_of_route(call);
  const std::string id = call.subject == "current" ? call.credential->id : call.subject;
  return call.change([&](Amendment& change) {
    if (!is_in(id, credentials_of(change.sql, call.caller->id, kind, change.now), &Credential::id))
      throw Rejection(404, "You have no such session or token.");
    end_credential(change.sql, id);
    change.log(kind == Credential::Kind::session ? "ended a session" : "ended a token", EntityKind::person,
               call.caller->id);
    Reply reply{204};
    if (id == call.credential->id && kind == Credential::Kind::session)
      reply.headers = {cookie_header(call.services.site, "")};
    return reply;
  });
}

Reply end_credentials_of(Call& call) {
  return call.change([&](Amendment& change) {
    end_all_credentials(change.sql, call.entity().id);
    change.log("ended all sessions and tokens", EntityKind::person, call.entity().id);
    return Reply{204};
  });
}

}  // namespace almanac::service
