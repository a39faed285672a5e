#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace almanac::service {

struct HttpCall {
  // Empty if there is none. The name is in lower case.
  const std::string& header(const std::string& name) const;

  std::string method;
  std::string path;  // Still with its percent signs.
  std::string query;
  std::map<std::string, std::string> headers;
  std::string body;
  bool keeps_alive = false;
};

struct Reply {
  // By RFC 9457. `errors` is a JSON list, or empty.
  static Reply problem(int status, const std::string& detail, const std::string& errors = "");

  int status = 200;
  std::string content_type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
  bool never_changes = false;  // A browser may keep it. Any other reply is kept by nobody.
};

// The way back to a client, for any thread. One that is dropped without a reply answers 503.
class ReplyChannel {
 public:
  virtual ~ReplyChannel() = default;

  virtual void reply(Reply reply) = 0;

  // In place of that: the reply's body goes on with each `send`, until this object is gone.
  virtual void begin_stream(Reply head) = 0;
  virtual void send(std::string text) = 0;
  virtual bool is_open() const = 0;
};

// It is called on the server's one thread, and so must not wait for anything.
using HttpHandler = std::function<void(HttpCall, std::shared_ptr<ReplyChannel>)>;

std::string_view phrase_of_status(int status);

std::string percent_decoded(std::string_view text);
std::string percent_encoded(std::string_view text);

// Of a query, or of a form's body.
std::map<std::string, std::string> parse_form(std::string_view text);

}  // namespace almanac::service
