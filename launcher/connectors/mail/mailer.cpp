#include "launcher/connectors/mail/mailer.hpp"

#include <fmt/chrono.h>
#include <sodium.h>
#include <ctime>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/mail/html.hpp"

namespace almanac {
namespace {

// RFC 2047. Whatever the text holds, it cannot end the header or pass for an address.
std::string header_text(std::string_view text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view(" -'!").find(static_cast<char>(c)) != std::string_view::npos;
  };
  constexpr std::size_t kBytesInAWord = 39;
  if (text.size() <= kBytesInAWord && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::vector<std::string> words;
  for (std::size_t size = 0; !text.empty(); text.remove_prefix(size)) {
    size = utf8_prefix(text, kBytesInAWord).size();
    std::array<char, 2 * kBytesInAWord> encoded{};
    sodium_bin2base64(encoded.data(), encoded.size(), reinterpret_cast<const unsigned char*>(text.data()), size,
                      sodium_base64_VARIANT_ORIGINAL);
    words.push_back(fmt::format("=?UTF-8?B?{}?=", encoded.data()));
  }
  return joined(words, "\r\n ");
}

std::string bracketed(const std::string& email) {
  if (std::ranges::any_of(email, [](unsigned char c) { return c <= ' ' || c == '<' || c == '>'; }))
    throw RunError("{} is not an address. Correct it in the plan.", in_quotes(email));
  return '<' + email + '>';
}

std::string mailbox(const Contact& contact) {
  return contact.name.empty() ? bracketed(contact.email)
                              : header_text(printable(contact.name)) + ' ' + bracketed(contact.email);
}

curl_mimepart* add_part(curl_mime* whole, const std::string& type, const std::string& text) {
  curl_mimepart* part = curl_mime_addpart(whole);
  curl_mime_data(part, text.data(), text.size());
  curl_mime_type(part, type.c_str());
  curl_mime_encoder(part, "base64");
  return part;
}

}  // namespace

std::string lack_for_mail(const std::string& server, const Contact& organizer) {
  if (server.empty()) return "the plan names no `mail` server. Add one.";
  return organizer.email.empty() ? "the plan names no `organizer` to send it. Add one." : "";
}

// Returns whether there is a password.
bool Mailer::prepare() {
  connection_.act_for("", server_.text);
  connection_.begin(server_);
  const std::optional<Netrc::Entry> password = connection_.password_for(server_.host, server_.login);
  if (!password && !server_.login.empty()) throw MailServerFailure(connection_.password_advice(server_, false));
  if (password) connection_.log_in(*password);
  // A mail server on this machine seldom has a certificate that could be checked.
  const bool may_be_plain = server_.is_loopback() && connection_.options().ca_file.empty();
  const bool must_be_secret = password && !server_.is_loopback();
  connection_.set(CURLOPT_USE_SSL, static_cast<long>(must_be_secret ? CURLUSESSL_ALL
                                                     : may_be_plain ? CURLUSESSL_NONE
                                                                    : CURLUSESSL_TRY));
  return password.has_value();
}

void Mailer::send(const Mail& mail) {
  may_have_arrived_ = false;
  const bool has_password = prepare();
  const Contact& reader = mail.reader;
  const bool has_a_file = mail.method.empty() && !mail.calendar.empty();
  CurlList headers;
  for (const std::string& line :
       {"From: " + mailbox(organizer_), "To: " + mailbox(reader),
        fmt::format("Subject: {}: {}", mail.heading, header_text(printable(replaced(mail.title, "\n", " ")))),
        fmt::format("Date: {:%a, %d %b %Y %H:%M:%S} +0000", fmt::gmtime(std::time(nullptr))),
        fmt::format("Message-ID: <{:016x}.{}", random_id(), bracketed(organizer_.email).substr(1)),
        std::string("Auto-Submitted: auto-generated"),
        std::string(has_a_file ? "Content-Type: multipart/mixed" : "Content-Type: multipart/alternative")})
    headers.add(line);
  const std::unique_ptr<curl_mime, void (*)(curl_mime*)> body(curl_mime_init(connection_.handle()), curl_mime_free);
  curl_mime* texts = body.get();
  if (has_a_file) {
    curl_mimepart* wrapper = curl_mime_addpart(body.get());
    curl_mime_subparts(wrapper, texts = curl_mime_init(connection_.handle()));
    curl_mime_type(wrapper, "multipart/alternative");
    curl_mime_filename(add_part(body.get(), "text/calendar; charset=UTF-8", mail.calendar), "meetings.ics");
  }
  add_part(texts, "text/plain; charset=UTF-8", replaced(mail.text, "\n", "\r\n"));
  add_part(texts, "text/html; charset=UTF-8", replaced(html_of(mail.text), "\n", "\r\n"));
  if (!mail.method.empty())
    add_part(texts, fmt::format("text/calendar; method={}; charset=UTF-8", mail.method), mail.calendar);

  CurlList readers;
  readers.add(bracketed(reader.email));
  connection_.set(CURLOPT_MAIL_FROM, bracketed(organizer_.email).c_str());
  connection_.set(CURLOPT_MAIL_RCPT, readers.get());
  connection_.set(CURLOPT_HTTPHEADER, headers.get());
  connection_.set(CURLOPT_MIMEPOST, body.get());
  if (const CURLcode code = connection_.perform(); code != CURLE_OK) fail(code, reader, has_password);
}

void Mailer::fail(CURLcode code, const Contact& reader, bool has_password) {
  const long status = connection_.status();
  curl_off_t bytes_sent = 0;
  curl_easy_getinfo(connection_.handle(), CURLINFO_SIZE_UPLOAD_T, &bytes_sent);
  may_have_arrived_ = bytes_sent > 0 && status < 400;
  constexpr long kNeedsLogin = 530;
  if (code == CURLE_LOGIN_DENIED || status == kNeedsLogin)
    throw MailServerFailure(connection_.password_advice(server_, has_password));
  if (code == CURLE_SSL_CONNECT_ERROR && server_.scheme == "smtps")
    throw MailServerFailure(fmt::format(
        "{} does not begin with TLS. On a port for STARTTLS, such as 587, write smtp://.", server_.shown()));
  if (code == CURLE_USE_SSL_FAILED)
    throw MailServerFailure(
        fmt::format("{} offers no encryption, and a password is never sent in the clear. Use smtps.", server_.shown()));
  if (status >= 400)
    throw Refusal(fmt::format("{} refused the message to {} (status {}). Check the address, or try again later.",
                              server_.shown(), printable(reader.email), status),
                  /*final=*/status >= 500);
  throw MailServerFailure(connection_.failure_text(server_, code));
}

}  // namespace almanac
