// Compiled into each program that links almanac_engine, so that the engine finds the programs of the same package.
extern "C" const char* almanac_programs_directory() { return ALMANAC_PROGRAMS_DIRECTORY; }
