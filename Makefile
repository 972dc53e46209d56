# Every target installs what it lacks, and says so: see scripts/need.sh.
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
export PATH := $(CURDIR)/bin/tools:$(PATH)
export GOTOOLCHAIN := auto

.PHONY: build run test lint bench bench-cut install package clean

build:
	@scripts/need.sh go window
	go build -o bin/greenup .

run:
ifeq ($(shell uname -s)$(DISPLAY),Linux)
	@scripts/need.sh go
	@echo "There is no display, so the demo is solved into out/."
	CGO_ENABLED=0 go build -o bin/greenup-cli .
	@mkdir -p out
	bin/greenup-cli solve -o out/demo.geojson -o out/demo.png
else
	@$(MAKE) --no-print-directory build
	bin/greenup
endif

lint:
	@scripts/need.sh go window lint
	golangci-lint fmt --diff
	golangci-lint run
	go build ./...
	CGO_ENABLED=0 go build -o /dev/null .

test: lint
	@scripts/need.sh judges
	go test -timeout 30m -count=1 ./...
	go test -timeout 30m -race -short ./app/internal/ui ./app/internal/learn ./canvas/mapview ./solve/optimize

bench:
	@scripts/need.sh go judges
	CGO_ENABLED=0 go build -o bin/greenup-cli .
	go run ./bench -greenup bin/greenup-cli $(BENCHFLAGS)

bench-cut:
	@scripts/need.sh go boost
	go run ./bench/cut

install: build
	scripts/stage.sh "$(DESTDIR)$(PREFIX)"
	@echo "Installed $(PREFIX)/bin/greenup"

package: build
	@scripts/need.sh windows
	scripts/package.sh

clean:
	rm -rf bin dist out
