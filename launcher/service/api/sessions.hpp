#pragma once

#include "launcher/service/api/call.hpp"

namespace almanac::service {

// How people prove who they are: by a token in a header, or by a cookie that a link has given them.

// Sets the call's token and credential, if it has a good one. Throws a Rejection for a change that a page of another
// site has had a browser send, since that would bring the cookie along.
void identify_caller(Call& call);

// Throws a Rejection unless the token is of a link of that kind that is still good.
Credential good_link(ReadTransaction& sql, const std::string& token, Credential::Kind kind, Seconds now);

// These two use a link up, and give `make_reply`'s reply a new session's cookie. The call then has its caller.
using ReplyMaker = std::function<Reply(const Snapshot&)>;
Reply sign_in_by_link(Call& call, const std::string& token, const ReplyMaker& make_reply);
Reply become_first_administrator(Call& call, const std::string& token, const Json& form, const ReplyMaker& make_reply);

// The token of a link that an administrator is to pass on. Nothing if they may not have one, and the link stops working
// once that is so.
std::optional<std::string> issue_to_hand_over(Amendment& change, const Entity& person);

// A session with no proof at all. Throws a Rejection unless the service is a demo.
Reply sign_in_to_a_demo(Call& call, const std::string& name, const ReplyMaker& make_reply);

// It mails nothing to an unknown address, and does not tell.
void send_link_to(Call& call, const std::string& email);

// An empty token takes the cookie away.
std::pair<std::string, std::string> cookie_header(const std::string& site, const std::string& token);

}  // namespace almanac::service
