#include "launcher/service/api/handlers.hpp"

#include "common/support/text.hpp"
#include "launcher/service/api/sessions.hpp"

namespace almanac::service {
namespace {

std::string as_html(std::string_view text) {
  return replaced(replaced(replaced(replaced(printable(text), "&", "&amp;"), "<", "&lt;"), ">", "&gt;"), "\"",
                  "&quot;");
}

// `content` is HTML.
Reply page(int status, const std::string& heading, const std::string& content) {
  constexpr const char* kStyle =
      ":root{color-scheme:light dark}body{font:1.1rem/1.5 system-ui,sans-serif;max-width:26rem;margin:10vh "
      "auto;padding:0 1rem}"
      "label,input{display:block;width:100%;box-sizing:border-box}label{margin:1rem "
      "0}input,button{font:inherit;padding:.5rem}button{padding:.5rem 1.5rem}";
  return {
      status,
      "text/html; charset=utf-8",
      fmt::format("<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
                  "content=\"width=device-width\"><title>{0}</title><style>{1}</style>\n<main><h1>{0}</h1>\n{2}</"
                  "main></html>\n",
                  as_html(heading), kStyle, content),
      {{"Content-Security-Policy",
        "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"}}};
}

std::string paragraph(std::string_view text) { return "<p>" + as_html(text) + "</p>\n"; }

std::string input(const char* label, const char* name, const char* attributes, const Json& typed = {}) {
  return fmt::format("<label>{}<input name=\"{}\" {} value=\"{}\"></label>\n", label, name, attributes,
                     as_html(text_at(typed, name)));
}

std::string form(const std::string& inputs, const char* button) {
  return fmt::format("<form method=\"post\">{}<button>{}</button></form>\n", inputs, button);
}

std::string title_of(const Call& call) {
  return call.snapshot->staff->team.name.empty() ? "almanac" : call.snapshot->staff->team.name;
}

std::string address_form(const Json& typed = {}) {
  return form(input("Your e-mail address", "email", R"(type="email" autocomplete="email" required)", typed),
              "Mail me a link");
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
  return page(rejection.status, title_of(call),
              paragraph(rejection.what()) +
                  (rejection.status == 422 ? form_again : "<p><a href=\"/\">To the front page</a></p>"));
}

Reply to_the_front_page(const Snapshot& /*snapshot*/) { return {.status = 303, .headers = {{"Location", "/"}}}; }

Reply page_of_link(Call& call, Credential::Kind kind, const std::string& content) {
  return or_page_of_refusal(call, "", [&] {
    ReadTransaction sql(call.services.keeper.database());
    good_link(sql, call.subject, kind, call.now());
    return page(200, title_of(call), content);
  });
}

}  // namespace

Reply show_front_page(Call& call) {
  if (!call.caller) return page(200, title_of(call), address_form());
  return page(
      200, title_of(call),
      paragraph("You are signed in as " + call.caller->name + '.') +
          R"(<p>This service is used through <a href="/api/v1/openapi.json">its API</a>. Here are <a href="/api/v1/me">your settings</a> and <a href="/api/v1/schedule">your schedule</a>.</p>)");
}

Reply submit_address(Call& call) {
  const Json typed = typed_into(call);
  return or_page_of_refusal(call, address_form(typed), [&] {
    send_link_to(call, std::string(trimmed(text_at(typed, "email"))));
    return page(200, title_of(call), paragraph("If this address is known here, a link is on its way to it."));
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
