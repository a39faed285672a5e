#include "launcher/service/work/sign_in_mail.hpp"

#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/store/sqlite/credentials.hpp"

namespace almanac::service {

std::string sign_in_link(const std::string& site, const std::string& token) { return site + "/sign-in/" + token; }

void mail_sign_in_link(Keeper& keeper, const std::string& person_id, const std::string& site,
                       const NetworkOptions& network) {
  Credential link{.kind = Credential::Kind::sign_in_link, .person = person_id, .made = keeper.now()};
  std::string token;
  const std::shared_ptr<const Staff> staff =
      keeper.change([&](Amendment& change) { token = issue(change.sql, link); })->staff;
  const Entity* entity = staff->find(EntityKind::person, person_id);
  if (entity == nullptr) return;
  const Team& team = staff->team;
  const Team::Person& person = staff->person(*entity);
  const std::string name = team.name.empty() ? "almanac" : team.name;
  Mailer(network, team.mail_server, team.organizer)
      .send({{person.name, person.email},
             "Sign in",
             name,
             fmt::format("Sign in to {}\n\nOpen this link, and press the button there. It works once, within {} "
                         "minutes.\n\n{}\n\nIf you did not ask for it, you need do nothing.\n",
                         printable(name), link.lifetime / kMinute, sign_in_link(site, token))});
}

}  // namespace almanac::service
