## Faults put in on purpose, to show that the instruments find them.

## vlzhunt over a decoder that misbehaves on demand.
check_PROGRAMS += checks/faults/faulty-hunt
checks_faults_faulty_hunt_SOURCES = checks/faults/faulty.c $(vlzhunt_SOURCES)
checks_faults_faulty_hunt_CPPFLAGS = $(AM_CPPFLAGS) -Dvlz_decode=faulty_decode \
	-Dvlz_decode_source=faulty_decode_source -Dvlz_decoder_free=faulty_free \
	-Ddriver_call=faulty_driver_call
if HAVE_LIBLZMA
checks_faults_faulty_hunt_SOURCES += checks/faults/faulty_compat.c src/hunt/lockstep.c
endif
checks_faults_faulty_hunt_LDADD = $(vlzhunt_LDADD)
SCRIPT_TESTS += checks/faults/test_hunt.py checks/faults/test_hunt_for_ci.py
EXTRA_DIST += checks/faults/hunting.py checks/faults/wrapped_liblzma.c
THREAD_TESTS += checks/faults/test_hunt.py

SCRIPT_TESTS += checks/faults/test_stored_formats.py
EXTRA_DIST += checks/faults/stored/version-1.case checks/faults/stored/version-1-keywords.case \
	checks/faults/stored/version-1.trace checks/faults/stored/version-2.case

EXTRA_DIST += checks/faults/coverage.py
HELP += 'coverage: measure the line coverage of the proved layer by the tests'
PHONY_TARGETS += coverage
CLEAN_FOLDERS += coverage-work
## It builds from a copy, since a tree that is configured in place allows no second build. The
## copy of docs/ brings along what was built there.
coverage:
	$(MKDIR_P) coverage-work
	$(MAKE) $(AM_MAKEFLAGS) distdir distdir=coverage-work/source
	rm -f coverage-work/source/docs/examples/*.o
	$(PYTHON) $(srcdir)/checks/faults/coverage.py --work=coverage-work --cc='$(CLANG)' \
		$(PROVED_SOURCES)

## The unit tests that planted faults face: those that decode with the core.
FAULTS_TESTS = --test='$(checks_unit_conformance_SOURCES)' \
	--test='$(checks_unit_payloads_SOURCES)' --test='$(checks_unit_range_SOURCES)' \
	--test='$(checks_unit_calls_SOURCES)' --test='$(checks_unit_round_trip_SOURCES)'

SCRIPT_TESTS += checks/faults/catalog.py
EXTRA_DIST += checks/faults/faults.txt checks/faults/plant.py checks/faults/variant.py
HELP += 'faults: plant faults in a copy of the core, and show what catches each'
PHONY_TARGETS += faults
CLEAN_FOLDERS += faults-work
faults: src/hunt/embedded.c
	@$(AM_TESTS_ENVIRONMENT) $(PYTHON) $(srcdir)/checks/faults/plant.py --work=faults-work \
		--cc='$(CLANG)' --library='$(libinternal_la_SOURCES) $(src_hunt_libkit_la_SOURCES)' \
		$(FAULTS_TESTS) \
		--hunter='$(vlzhunt_SOURCES) $(src_hunt_libhunt_la_SOURCES) src/hunt/embedded.c \
		$(libcompat_la_SOURCES)' \
		$(FAULTS_FLAGS)
