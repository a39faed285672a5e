#include "launcher/service/api/sessions.hpp"

#include "common/support/addresses.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/organisation/staff_edits.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/service/work/sign_in_mail.hpp"
#include "launcher/store/sqlite/audit_log.hpp"

namespace almanac::service {
namespace {

constexpr std::string_view kCookie = "almanac_session=";
constexpr const char* kLabelOfAHandedLink = "handed over";

std::string token_in_cookie(const std::string& cookies) {
  for (const std::string& cookie : split(cookies, ';')) {
    if (trimmed(cookie).starts_with(kCookie)) return std::string(trimmed(cookie).substr(kCookie.size()));
  }
  return "";
}

// A browser sends one of these headers with every change. A request with neither comes from a program, which has no
// cookie but its own.
bool is_from_another_site(const HttpCall& http, const std::string& site) {
  const std::string& relation = http.header("sec-fetch-site");
  if (!relation.empty() && relation != "same-origin" && relation != "none") return true;
  const std::string& origin = http.header("origin");
  const std::string own_scheme = site.substr(0, site.find("://") + 3);
  return !origin.empty() && !equal_ignoring_case(origin, site) &&
         !equal_ignoring_case(origin, own_scheme + http.header("host"));
}

Reply with_a_session(Call& call, Amendment& change, const std::string& person, const ReplyMaker& make_reply) {
  constexpr std::size_t kLongestLabel = 200;
  call.caller = Caller::of(*change.next.staff, person, change.now);
  if (!call.caller) throw Rejection(401, "This link is for someone who has left.");
  Credential session{.person = person,
                     .label = printable(utf8_prefix(call.http.header("user-agent"), kLongestLabel)),
                     .made = change.now};
  const std::string token = issue(change.sql, session);
  change.actor = person;
  change.log("signed in", EntityKind::person, person);
  Reply reply = make_reply(change.next);
  reply.headers.push_back(cookie_header(call.services.site, token));
  return reply;
}

bool is_a_newcomer(Amendment& change, const std::string& id) {
  const Entity* person = change.next.staff->find(EntityKind::person, id);
  const bool has_signed_in = !read_audit_log(change.sql, {.actor = id, .most = 1}).empty();
  return person != nullptr && may_hand_over_a_link(change.next, *person, has_signed_in);
}

// The reply holds a cookie, which must not be kept for a repeat.
Reply change_as_nobody(Call& call, const std::function<Reply(Amendment&)>& make) {
  Reply reply;
  call.services.keeper.change([&](Amendment& change) { reply = make(change); });
  return reply;
}

}  // namespace

std::pair<std::string, std::string> cookie_header(const std::string& site, const std::string& token) {
  return {"Set-Cookie", fmt::format("{}{}; Path=/; Max-Age={}; HttpOnly; SameSite=Lax{}", kCookie, token,
                                    token.empty() ? 0 : Credential::usual_lifetime(Credential::Kind::session),
                                    site.starts_with("https:") ? "; Secure" : "")};
}

void identify_caller(Call& call) {
  constexpr std::string_view kBearer = "bearer ";
  const std::string& authorization = call.http.header("authorization");
  const bool has_a_token = equal_ignoring_case(std::string_view(authorization).substr(0, kBearer.size()), kBearer);
  if (!has_a_token && call.http.method != "GET" && is_from_another_site(call.http, call.services.site))
    throw Rejection(403,
                    "This change was sent by a page of another site. If that is this service's own address, start the "
                    "service with it as --url.");
  call.token = has_a_token ? std::string(trimmed(authorization.substr(kBearer.size())))
                           : token_in_cookie(call.http.header("cookie"));
  if (call.token.empty()) return;
  ReadTransaction sql(call.services.keeper.database());
  call.credential = find_credential(sql, call.token, call.now());
  if (call.credential && call.credential->kind != (has_a_token ? Credential::Kind::token : Credential::Kind::session))
    call.credential.reset();
}

Credential good_link(ReadTransaction& sql, const std::string& token, Credential::Kind kind, Seconds now) {
  const std::optional<Credential> link = find_credential(sql, token, now);
  if (link && link->kind == kind) return *link;
  throw Rejection(401, kind == Credential::Kind::sign_in_link
                           ? "This link has been used, or has expired. Ask for a new one."
                           : "This link has been used, or has expired. If there is no administrator yet, the service "
                             "prints a new one at each start.");
}

Reply sign_in_by_link(Call& call, const std::string& token, const ReplyMaker& make_reply) {
  return change_as_nobody(call, [&](Amendment& change) {
    const Credential link = good_link(change.sql, token, Credential::Kind::sign_in_link, change.now);
    if (link.label == kLabelOfAHandedLink && !is_a_newcomer(change, link.person))
      throw Rejection(401, "Others have seen this link, and the account is no longer empty. Ask for a new one.");
    end_credential(change.sql, link.id);
    return with_a_session(call, change, link.person, make_reply);
  });
}

std::optional<std::string> issue_to_hand_over(Amendment& change, const Entity& person) {
  if (!is_a_newcomer(change, person.id)) return std::nullopt;
  Credential link = invitation_for(person.id, change.now);
  link.label = kLabelOfAHandedLink;
  change.log("made an invitation", EntityKind::person, person.id);
  return issue(change.sql, link);
}

Reply sign_in_to_a_demo(Call& call, const std::string& name, const ReplyMaker& make_reply) {
  // A site whose name has been made to resolve to this machine would count as the same origin.
  const std::string host = call.http.header("host").substr(0, call.http.header("host").rfind(':'));
  const bool is_by_loopback = host == "localhost" || call.services.site.starts_with("http://" + host + ':');
  if (!call.services.is_a_demo || !is_by_loopback) throw Rejection(404, "This service is no demo. Sign in by a link.");
  return change_as_nobody(call, [&](Amendment& change) {
    const Entity* person = change.next.staff->find(EntityKind::person, name);
    if (person == nullptr) throw Rejection(422, "person", "there is no such person. Give a name, an address or an id.");
    return with_a_session(call, change, person->id, make_reply);
  });
}

Reply become_first_administrator(Call& call, const std::string& token, const Json& form, const ReplyMaker& make_reply) {
  return change_as_nobody(call, [&](Amendment& change) {
    end_credential(change.sql, good_link(change.sql, token, Credential::Kind::set_up_link, change.now).id);
    const std::shared_ptr<const Staff> staff = change.next.staff;
    if (!staff->administrators(change.now).empty())
      throw Rejection(409, "There is an administrator already. Ask them to add you.");
    const std::string email(trimmed(text_at(form, "email")));
    if (!is_email(email)) throw Rejection(422, "email", "give your address, as ana@example.org.");
    const Caller founder{.is_administrator = true};
    const auto save = [&](EntityKind kind, const Entity* old, const Json& keys) {
      return save_entity(
          change, founder,
          draft_entity(*change.next.staff, founder, kind, old, keys, call.services.keeper.folder().vault()));
    };
    Json settings = Json::object();
    if (!text_at(form, "organisation").empty()) settings["name"] = form["organisation"];
    if (!text_at(form, "zone").empty()) settings["zone"] = form["zone"];
    save(EntityKind::settings, &staff->settings(), settings);
    // In an imported organisation, they are probably there already.
    const Entity* known = staff->named(EntityKind::person, email);
    Json keys{{"role", "administrator"}, {"leaves", nullptr}};
    if (known == nullptr) keys.update({{"name", value_at(form, "name")}, {"email", email}});
    return with_a_session(call, change, save(EntityKind::person, known, keys), make_reply);
  });
}

void send_link_to(Call& call, const std::string& email) {
  Services& services = call.services;
  const Staff& staff = *call.snapshot->staff;
  if (!is_email(email)) throw Rejection(422, "email", "give your address, as ana@example.org.");
  if (!lack_for_mail(staff.team.mail_server, staff.team.organizer).empty())
    throw Rejection(409,
                    "This service cannot send mail yet. An administrator can set `mail` and `organizer`, or print a "
                    "link with `launcher admin sign-in`.");
  if (!services.links_of_an_address.allows(folded(email)))
    throw Rejection(
        429, "Several links have just been asked for with this address. Use one of those, or wait three minutes.");
  const Entity* person = staff.named(EntityKind::person, email);
  if (person == nullptr || folded(staff.person(*person).email) != folded(email) || staff.has_left(*person, call.now()))
    return;
  // On another thread, so that the time of the reply does not tell who is known.
  const bool is_taken = services.sign_in_mail.add([&services, id = person->id] {
    try {
      mail_sign_in_link(services.keeper,
                        {.kind = Credential::Kind::sign_in_link, .person = id, .made = services.keeper.now()},
                        services.site, services.network);
    } catch (const std::exception& error) {
      log_warning(fmt::format("The link for {} could not be mailed: {}", id, error.what()));
    }
  });
  if (!is_taken) log_warning(fmt::format("The link for {} was not mailed, since too many are waiting.", person->id));
}

}  // namespace almanac::service
