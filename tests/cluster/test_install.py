"""An installed almanac, and the package, run from any directory."""
from harness import BUILD, ROOT, Case, main, read_json, run


class Install(Case):
    def assert_schedules(self, launcher):
        run(launcher, "generate", "--people", 3, "--meetings", 3, "--output", "office.json", cwd=self.dir)
        run(launcher, "--instance", "office.json", "--out", "out", cwd=self.dir)
        self.assertEqual(len(read_json(self.dir / "out/schedule.json")["meetings"]), 3)

    def test_install_moved_and_linked(self):
        run("cmake", "--install", BUILD, "--prefix", self.dir / "first")
        (self.dir / "first").rename(self.dir / "another place")
        (self.dir / "link").symlink_to(self.dir / "another place/bin/launcher")
        self.assert_schedules(self.dir / "link")

    def test_a_program_of_the_last_release_builds_against_the_installed_engine(self):
        run("cmake", "--install", BUILD, "--prefix", self.dir / "first")
        prefix = (self.dir / "first").rename(self.dir / "moved")
        self.assertTrue((prefix / "include/almanac/proto/negotiation.proto").is_file())
        (self.dir / "main.cpp").write_text((ROOT / "tests/released/uses_run_job.cpp").read_text())
        (self.dir / "CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.25)\nproject(own CXX)\nfind_package(almanac 0.1 REQUIRED)\n"
                                                 "add_executable(own main.cpp)\ntarget_link_libraries(own almanac_engine)\n")
        (self.dir / "plan.yaml").write_text("{from: 2027-02-01, to: 2027-02-01, zone: UTC, comfort: off, people: [Ann], "
                                            "meetings: [{title: Talk, length: 1h, attendees: Ann}]}")
        run("cmake", "-S", self.dir, "-B", self.dir / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", self.dir / "build")
        self.assertEqual(run(self.dir / "build/own", self.dir / "plan.yaml").stdout, "2 Talk 2027-02-01T09:00:00Z 0\n")

    def test_package(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir / "package", cwd=self.dir)
        [package] = (self.dir / "package").glob("*.deb")
        self.assertIn("libzmq5", run("dpkg-deb", "--field", package, "Depends").stdout)
        run("dpkg-deb", "--extract", package, self.dir / "root")
        self.assert_schedules(self.dir / "root/usr/bin/launcher")
        for name in ("man/man1/launcher.1", "man/man1/event_agent.1", "bash-completion/completions/launcher", "almanac/nginx.conf"):
            self.assertTrue((self.dir / "root/usr/share" / name).is_file(), name)
        self.assertEqual(sorted(path.name for path in (self.dir / "root").rglob("almanac-sync@*")), ["almanac-sync@.service", "almanac-sync@.timer"])


if __name__ == "__main__":
    main()
