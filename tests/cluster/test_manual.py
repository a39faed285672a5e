"""The commands that the README, the manual and each --help show. Tagged ones are run by the test that the tag names."""
import re
import shutil

import manual
from harness import BIN, BUILD, ROOT, Case, launcher, main, run

PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]
RUN_ELSEWHERE = {"checkout", "slow", "slurm", "on-hub", "on-east", "on-west", "on-laptop", "on-university", "on-clinic", "on-firm", "afterwards",
                 "live", "as-root", "by-hand", "serving", "with-a-service"}


def subcommands():
    return re.findall(r"^  launcher (\w+)  ", launcher("--help").stdout, re.M)


def flags_of(program, *command):
    return [flag for flag in re.findall(r"(?m)^  (--[\w-]+)", run(BIN / program, *command, "--help").stdout) if flag != "--version"]


class Manual(Case):
    def test_every_page(self):
        for page in PAGES:
            with self.subTest(page):
                directory = self.dir / page
                shutil.copytree(ROOT / "docs/examples", directory / "docs/examples")
                manual.follow(page, directory)
                self.assertLessEqual({tag for language, tag, _ in manual.blocks(page) if language == "sh" and tag}, RUN_ELSEWHERE)
                for target in re.findall(r"\]\(([^)#]+)", (ROOT / page).read_text()):
                    self.assertTrue(((ROOT / page).parent / target).exists(), target)

    def test_the_quick_start(self):
        if BUILD != ROOT / "build":
            self.skipTest("the quick start uses build/, and this is another build")
        self.assertRegex(run(ROOT / "deploy/quickstart.sh", cwd=self.dir).stdout, r"(?s)Stand-up.*Strategy +market.*best possible.*Strategy +alma")

    def test_the_example_of_every_help(self):
        manual.follow("docs/deployment.md", self.dir)
        shutil.rmtree(self.dir / "bundles")
        shutil.copytree(ROOT / "docs/examples/team", self.dir, dirs_exist_ok=True)
        (self.dir / "team.yaml").unlink()
        (self.dir / "addresses.txt").touch()
        self.assertEqual(len(subcommands()), 17)
        for command in [[], *([name] for name in subcommands())]:
            if command == ["serve"]:
                continue  # It never ends. test_service_running.py starts it by the manual's same line.
            if command == ["sync"]:
                shutil.rmtree(self.dir / "results")
            if command == ["trace"]:
                launcher("--instance", "office.json", "--trace", "--in-process", "--out", "results", cwd=self.dir)
            manual.shell(launcher(*command, "--help").stdout.split("Example:")[1], self.dir)
            if command == ["generate"]:
                launcher("--instance", "office.json", "--in-process", "--out", "results", cwd=self.dir)

    def test_the_man_page_has_an_entry_for_every_flag_of_every_command(self):
        page = (BUILD / "deploy/launcher.1").read_text().replace("\\-", "-")
        sections = dict(re.findall(r"(?ms)^\.S[HS] (.*?)$(.*?)(?=^\.S[HS] |\Z)", page))
        commands = {"SCHEDULING": ["launcher"], "AGENTS": ["event_agent"], **{f"launcher {name}": ["launcher", name] for name in subcommands()}}
        for title, (program, *words) in commands.items():
            self.assertEqual(re.findall(r"(?m)^\.B (--[\w-]+)", sections[title]), flags_of(program, *words), title)
        for path in BIN.iterdir():
            self.assertIn(path.name, page)

    def test_completion(self):
        def offered(*words, program="launcher"):
            script = f'source "$0"; COMP_WORDS=({program} "$@"); COMP_CWORD={len(words)}; _almanac; echo "${{COMPREPLY[@]}}"'
            return run("bash", "-c", script, ROOT / "deploy/completion.bash", *words, env=manual.ENVIRONMENT).stdout.split()
        self.assertEqual(offered("ex"), ["explain", "experiment"])
        self.assertEqual(offered("trace", "--fo"), ["--format", "--follow"])
        self.assertEqual(offered("--strategy", "m"), ["market", "msrac"])
        self.assertEqual(offered("experiment", "l"), ["lying"])
        for command in [[], *([name] for name in subcommands())]:
            self.assertEqual(offered(*command, "--"), ["--help", "--version", *flags_of("launcher", *command)], command)
        self.assertEqual(offered("--", program="event_agent"), ["--help", "--version", *flags_of("event_agent")])


if __name__ == "__main__":
    main()
