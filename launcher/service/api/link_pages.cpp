#include "launcher/service/api/handlers.hpp"

#include "common/support/text.hpp"
#include "launcher/service/api/page_frame.hpp"
#include "launcher/service/api/sessions.hpp"
#include "launcher/service/work/sign_in_mail.hpp"

namespace almanac::service {
namespace {

std::string paragraph(std::string_view text) { return "<p>" + as_html(text) + "</p>\n"; }

std::string input(const char* label, const char* name, const char* attributes, const Json& typed = {}) {
  return fmt::format("<label>{}<input name=\"{}\" {} value=\"{}\"></label>\n", label, name, attributes,
                     as_html(text_at(typed, name)));
}

std::string form(const std::string& inputs, const char* button, const char* attributes = "") {
  return fmt::format("<form method=\"post\"{}>{}<button>{}</button></form>\n", attributes, inputs, button);
}

std::string title_of(const Call& call) { return shown_name_of(call.snapshot->staff->team); }

std::string address_form(const Json& typed = {}) {
  return form(input("Your e-mail address", "email", R"(type="email" autocomplete="email" required)", typed),
              "Mail me a link", R"( action="/")");
}

std::string set_up_form(const Json& typed = {}) {
  return paragraph("You will be the first administrator.") +
         form(input("Your name", "name", R"(autocomplete="name" required)", typed) +
                  input("Your e-mail address", "email", R"(type="email" autocomplete="email" required)", typed) +
                  input("Your organisation", "organisation", "", typed) +
                  input("Its time zone", "zone", R"(placeholder="Europe/Vienna")", typed),
              "Set up");
}

Json typed_into(const Call& call) {
  Json typed = Json::object();
  for (const auto& [name, value] : parse_form(call.http.body)) typed[name] = find_invalid_utf8(value) ? "" : value;
  return typed;
}

// A person reads this reply, so a refusal is a page too. A wrong value leaves them their form.
Reply or_page_of_refusal(const Call& call, const std::string& form_again,
                         const std::function<Reply()>& make_reply) try {
  return make_reply();
} catch (const Rejection& rejection) {
  return plain_page(rejection.status, title_of(call),
                    paragraph(rejection.what()) +
                        (rejection.status == 422 ? form_again : "<p><a href=\"/\">Go to the front page</a></p>"));
}

Reply to_the_front_page(const Snapshot& /*snapshot*/) { return {.status = 303, .headers = {{"Location", "/"}}}; }

Reply page_of_link(Call& call, Credential::Kind kind, const std::string& content) {
  return or_page_of_refusal(call, "", [&] {
    ReadTransaction sql(call.services.keeper.database());
    good_link(sql, call.subject, kind, call.now());
    return scripted_page(title_of(call), content);
  });
}

}  // namespace

Reply show_front_page(Call& call) {
  if (!call.caller) return scripted_page(title_of(call), address_form());
  return scripted_page(
      title_of(call),
      paragraph("You are signed in as " + call.caller->name + '.') +
          R"(<p>The pages need JavaScript, and a build that had npm. Without them, use <a href="/api/v1/openapi.json">the API</a>. Here are <a href="/api/v1/me">your settings</a> and <a href="/api/v1/schedule">your schedule</a>.</p>)");
}

Reply get_page_file(Call& call) {
  return page_file(call.subject, call.http.header("accept-encoding").find("gzip") != std::string::npos);
}

Reply submit_address(Call& call) {
  const Json typed = typed_into(call);
  return or_page_of_refusal(call, address_form(typed), [&] {
    send_link_to(call, std::string(trimmed(text_at(typed, "email"))));
    return plain_page(200, title_of(call), paragraph("If this address is known here, a link is on its way to it."));
  });
}

Reply show_sign_in_page(Call& call) { return page_of_link(call, Credential::Kind::sign_in_link, form("", "Sign in")); }

Reply submit_sign_in(Call& call) {
  return or_page_of_refusal(call, "", [&] { return sign_in_by_link(call, call.subject, to_the_front_page); });
}

Reply show_set_up_page(Call& call) { return page_of_link(call, Credential::Kind::set_up_link, set_up_form()); }

Reply submit_set_up(Call& call) {
  const Json typed = typed_into(call);
  return or_page_of_refusal(call, set_up_form(typed),
                            [&] { return become_first_administrator(call, call.subject, typed, to_the_front_page); });
}

}  // namespace almanac::service
