#include "launcher/service/work/sign_in_mail.hpp"

#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"

namespace almanac::service {

std::string sign_in_link(const std::string& site, const std::string& token) { return site + "/sign-in/" + token; }

Credential invitation_for(const std::string& person_id, Seconds now) {
  return {.kind = Credential::Kind::sign_in_link, .person = person_id, .made = now, .lifetime = 7 * kDay};
}

void mail_sign_in_link(Keeper& keeper, Credential link, const std::string& site, const NetworkOptions& network,
                       const std::string& inviter) {
  std::string token;
  const std::shared_ptr<const Staff> staff =
      keeper.change([&](Amendment& change) { token = issue(change.sql, link); })->staff;
  const Entity* entity = staff->find(EntityKind::person, link.person);
  if (entity == nullptr) return;
  const Team& team = staff->team;
  const Team::Person& person = staff->person(*entity);
  const std::string lifetime =
      link.lifetime < kDay ? counted(link.lifetime / kMinute, "minute") : counted(link.lifetime / kDay, "day");
  const std::string ending =
      inviter.empty()
          ? "If you did not ask for it, you need do nothing."
          : printable(inviter) + " has invited you. There you see your meetings, ask for new ones, and set your hours.";
  Mailer(network, team.mail_server, team.organizer)
      .send({{person.name, person.email},
             "Sign in",
             shown_name_of(team),
             fmt::format(
                 "Sign in to {}\n\nOpen this link, and press the button there. It works once, within {}.\n\n{}\n\n{}\n",
                 printable(shown_name_of(team)), lifetime, sign_in_link(site, token), ending)});
}

}  // namespace almanac::service
