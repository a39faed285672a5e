#pragma once

#include "launcher/service/api/call.hpp"

namespace almanac::service {

// A handler reads its request, calls one function and writes the reply. routes.cpp says what each is for.

// staff_handlers.cpp
Reply list_entities(Call& call);
Reply get_entity(Call& call);
Reply add_entity(Call& call);
Reply change_entity(Call& call);
Reply add_days_off(Call& call);
Reply import_people(Call& call);
Reply list_effects(Call& call);
Reply delete_entity(Call& call);

// person_handlers.cpp
Reply get_habits(Call& call);
Reply get_news(Call& call);
Reply mark_news(Call& call);

// connection_handlers.cpp
Reply test_calendars(Call& call);
Reply test_holidays(Call& call);
Reply test_mail(Call& call);

// meeting_handlers.cpp
Reply list_meetings(Call& call);
Reply get_meeting(Call& call);
Reply add_meeting(Call& call);
Reply change_meeting(Call& call);
Reply delete_meeting(Call& call);
Reply decline_meeting(Call& call);
Reply undecline_meeting(Call& call);
Reply move_meeting(Call& call);
Reply refuse_to_move(Call& call);

// trial_handlers.cpp
Reply preview_meeting(Call& call);
Reply list_remedies(Call& call);
Reply explain_time(Call& call);

// Throws a Rejection unless the caller may pin as the request does. It takes a trial, so it comes before the
// transaction.
void check_pins_of(Call& call, const Json& request);

// schedule_handlers.cpp
Reply get_schedule(Call& call);
Reply get_feed(Call& call);
Reply replace_feed(Call& call);
Reply get_own_data(Call& call);
Reply stream_changes(Call& call);

// credential_handlers.cpp
Reply ask_for_link(Call& call);
Reply open_session(Call& call);
Reply open_demo_session(Call& call);
Reply invite_person(Call& call);
Reply set_up(Call& call);
Reply list_credentials(Call& call);
Reply add_token(Call& call);
Reply end_own_credential(Call& call);
Reply end_credentials_of(Call& call);

// link_pages.cpp
Reply show_front_page(Call& call);
Reply get_page_file(Call& call);
Reply submit_address(Call& call);
Reply show_sign_in_page(Call& call);
Reply submit_sign_in(Call& call);
Reply show_set_up_page(Call& call);
Reply submit_set_up(Call& call);

// operation_handlers.cpp
Reply get_health(Call& call);
Reply get_metrics(Call& call);
Reply sync_now(Call& call);
Reply list_audit(Call& call);
Reply list_runs(Call& call);
Reply get_run_report(Call& call);
Reply list_workloads(Call& call);
Reply get_service(Call& call);
Reply list_problems(Call& call);

// openapi.cpp
Reply get_openapi(Call& call);

}  // namespace almanac::service
