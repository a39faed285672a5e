"""Names that must stay text wherever they are shown."""
from harness import read_json, write_json

PEOPLE = ["</script><b>", 'a;b"c', "مرحبا بالعالم", "\x1b[2Jtab\there\nend", "#35; %% style: x", "=SUM(A1)"]
MEETINGS = ["<!--<script>", "שלום; end", "/* DATA */ $& <img src=x>", "participant\u202e", " "]


def with_awkward_names(path):
    instance = read_json(path)
    names = {person["id"]: name for person, name in zip(instance["people"], PEOPLE)}
    for person in instance["people"]:
        person["id"] = names.get(person["id"], person["id"])
    for meeting, name in zip(instance["meetings"], MEETINGS):
        meeting["id"] = name
    for meeting in instance["meetings"]:
        for attendee in meeting["attendees"]:
            attendee["person"] = names.get(attendee["person"], attendee["person"])
    return write_json(path, instance)
