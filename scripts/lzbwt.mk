# Rules for your own GNU Makefile:
#
#     include /usr/local/share/lzbwt/lzbwt.mk
#     all: genomes.txt.rlbwt
#
#     NAME.lz      from NAME, or else from NAME.txt    lzparse $(LZPARSE_FLAGS)
#     NAME.slp     from NAME.lz                        mkslp $(MKSLP_FLAGS)
#     NAME.rlbwt   from NAME.slp                       the rounds, kept in the folder NAME.rounds
#     NAME.bwt     from NAME.rlbwt                     rlbwt-export --to plain $(EXPORT_FLAGS)
#
# With --names in LZPARSE_FLAGS, all but NAME.bwt have the names of the records.
# The tools are those on PATH, or else those installed with this file.

lzbwt_quote = '$(subst ','\'',$1)'

ifndef LZBWT_ROUNDS

# This file's name is the end of MAKEFILE_LIST, and may hold blanks.
lzbwt_self := $(shell list=$(call lzbwt_quote,$(MAKEFILE_LIST)); \
    until [ -f "$$list" ] || [ "$$list" = "$$(printf %s "$$list" | cut -d ' ' -f 2-)" ]; do \
        list=$$(printf %s "$$list" | cut -d ' ' -f 2-); \
    done; realpath -- "$$list")
lzbwt_bin := $(shell self=$(call lzbwt_quote,$(lzbwt_self)); \
    tool=$$(command -v mksss) || tool=$${self%/*/*/*}/bin/mksss; realpath -m -- "$${tool%/*}")
lzbwt_tool = $(call lzbwt_quote,$(lzbwt_bin)/$1)
lzbwt_files = -o $(call lzbwt_quote,$@) -- $(call lzbwt_quote,$<)
lzbwt_rounds = $(call lzbwt_quote,$(if $(filter /%,$(firstword $*)),,./)$*.rounds)

# The tools write a file whole or not at all, so make need never delete one.
.PRECIOUS: %.lz %.slp %.rlbwt

%.lz: %
	$(call lzbwt_tool,lzparse) $(LZPARSE_FLAGS) $(lzbwt_files)

%.lz: %.txt
	$(call lzbwt_tool,lzparse) $(LZPARSE_FLAGS) $(lzbwt_files)

%.slp: %.lz
	$(call lzbwt_tool,mkslp) $(MKSLP_FLAGS) $(lzbwt_files)

# Under make -n the folder may not exist.
%.rlbwt: %.slp
	@mkdir -p $(lzbwt_rounds) && ln -sfr -- $(call lzbwt_quote,$<) $(lzbwt_rounds)/text.slp
	@[ ! -e $(lzbwt_rounds)/text.slp ] || PATH=$(call lzbwt_quote,$(lzbwt_bin)):"$$PATH" \
	    $(MAKE) --no-print-directory -C $(lzbwt_rounds) -f $(call lzbwt_quote,$(lzbwt_self)) \
	    LZBWT_ROUNDS=yes
	@cd $(lzbwt_rounds) && cp "$$(cat last).rlbwt" copy
	mv -- $(lzbwt_rounds)/copy $(call lzbwt_quote,$@)

%.bwt: %.rlbwt
	$(call lzbwt_tool,rlbwt-export) --to plain $(EXPORT_FLAGS) $(lzbwt_files)

else

# Inside NAME.rounds. There is a rule for every step of the schedule. The round that leaves no run
# open writes its ELL to the file `last`, which empties the recipes of all later steps.

note_if_last = @header=$$(lzbwt-dump --peek $@) && \
    case $$header in *ell*) ;; *) echo $(basename $@) > last ;; esac

# $(call unless_over,EARLIER .rlbwt FILES,RECIPE): make expands this only when it is about to run it.
unless_over = $(if $(filter $(file < last).rlbwt,$1),,$2)

.PHONY: all
all:
	@test -s last

# `last` holds for one grammar only.
started: text.slp
	@rm -f last && touch $@

# $1: the file; $2: its command; $3: its inputs. `earlier` has the .rlbwt files, the latest first.
# Only the first set tests the grammar.
define step
$1: started $(filter-out text.slp,$3)
	$$(call unless_over,$(earlier),$2 $(if $(and $(filter %.sss,$1),$(word 2,$(earlier))),--trusted) -o $$@ $3)
	$(if $(filter %.rlbwt,$1),$$(call unless_over,$(earlier),$$(note_if_last)))
earlier := $(filter %.rlbwt,$1) $(earlier)
endef

field = $(subst +, ,$(word $1,$(subst :, ,$(line))))
earlier :=
$(foreach line,$(shell lzbwt --schedule | tr ' \t' '+:'), \
    $(eval $(call step,$(call field,1),$(call field,2),$(call field,3))))

all: $(firstword $(earlier))

endif
