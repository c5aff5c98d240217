# The fuzzer: one program for all targets. Only the programs' own files and the readers are compiled
# again, by clang, to report their coverage. The algorithms come from the sanitized build.

FUZZ_SECONDS ?= 60
FUZZ_SEED ?= 1
FUZZ_CC ?= clang
FUZZ_INFLATER ?= $(INFLATER)
FUZZ_BUILD = $(BUILD)/fuzz

FUZZ_RUNS := fuzz-formats fuzz-parses fuzz-texts fuzz-queries fuzz-index
FUZZER := $(FUZZ_BUILD)/fuzz
FUZZED_TOOLS := bwtinduce bwtround lzbwt-cat lzbwt-dump lzparse mkslp mksss repstat rlbwt-align \
    rlbwt-export rlbwt-index rlbwt-merge rlbwt-search slpquery slpwavelet
FUZZED_SOURCES := $(foreach name,$(FUZZED_TOOLS),$(call sources_of,$(name))) \
    $(wildcard formats/*.c formats/*/*.c common/index/*.c common/invert/*.c common/search/*.c \
        common/align/*.c tools/liblzbwt/*.c) \
    $(filter-out common/io/inflater_%,$(wildcard common/io/*.c)) common/io/inflater_$(FUZZ_INFLATER).c \
    $(addprefix tools/cli/,integrity.c joined_names.c phrase_source.c restore.c rlbwt_store.c round_input.c) \
    common/parse/checker.c common/grammar/conformity.c tools/cli/bwt_records.c \
    tools/cli/matrix.c tools/cli/open_index.c tools/cli/parsed_text.c tools/cli/queries.c \
    common/base/buckets.c common/lcp/exchange.c common/lcp/piece_sort.c
FUZZ_OBJECTS := $(patsubst %.c,$(FUZZ_BUILD)/objects/%.o,$(FUZZED_SOURCES) $(FUZZ_SOURCES) \
    $(addprefix tests/support/,check.c packing.c texts.c))
FUZZ_WRAPPED := __asan_register_globals malloc calloc realloc free mmap munmap write close isatty \
    quick_exit atexit pthread_create pthread_join memory_setup cgroup_cores cgroup_memory \
    budget_resident budget_fits

# The stack's depth varies with its address, and a seed would not repeat its run.
FUZZ_GUIDANCE := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth

main_of = $(subst -,_,$1)_main
FUZZ_PROGRAMS := -DPROGRAMS='$(foreach name,$(FUZZED_TOOLS),PROGRAM("$(name)", $(call main_of,$(name))))'
$(BUILD)/tidy/tests/fuzz/%: DIALECT += $(FUZZ_PROGRAMS)

.PHONY: fuzzer fuzz $(FUZZ_RUNS)

$(FUZZ_BUILD)/objects/%.o: FUZZ_ROLE = $(FUZZ_GUIDANCE)
$(FUZZ_BUILD)/objects/tests/%.o: FUZZ_ROLE = $(FUZZ_PROGRAMS)
$(FUZZ_BUILD)/objects/tools/%.o: FUZZ_ROLE = $(FUZZ_GUIDANCE) -Wno-missing-prototypes \
    -Dmain=$(call main_of,$(word 2,$(subst /, ,$*)))

$(FUZZ_BUILD)/objects/%.o: %.c GNUmakefile tests/fuzz/rules.mk
	@mkdir -p $(@D)
	$(FUZZ_CC) $(DIALECT) $(WARNINGS) $(SANITIZERS) -DLZBWT_TINY_LIMITS $(FUZZ_ROLE) $(FUZZ_CFLAGS) \
	    -MMD -MP -c -o $@ $<

$(BUILD)/sanitized/libinternal.a: sanitized ;

# The decompressors are static, so that their allocations are wrapped too.
$(FUZZER): $(FUZZ_OBJECTS) $(BUILD)/sanitized/libinternal.a
	$(FUZZ_CC) -pthread $(SANITIZERS) -fsanitize=fuzzer $(FUZZ_CFLAGS) $(FUZZ_WRAPPED:%=-Wl,--wrap=%) \
	    -o $@ $^ -l:libzstd.a -l:liblzma.a -l:libbz2.a -l:libz.a $(LIBRARIES)

fuzzer test-builds: $(FUZZER)

fuzz: $(FUZZ_RUNS)

$(FUZZ_RUNS): fuzz-%: $(FUZZER)
	@mkdir -p $(FUZZ_BUILD)/$*
	cd $(FUZZ_BUILD)/$* && ../fuzz $* "$(CURDIR)/tests/files" -max_total_time=$(FUZZ_SECONDS) \
	    -seed=$(FUZZ_SEED) -entropic_scale_per_exec_time=1

-include $(FUZZ_OBJECTS:.o=.d)
