"""What can be checked of deploy/ and docs/operations/ with no container engine."""

import json
import re
import subprocess
import sys
import tomllib
from importlib import resources
from importlib.metadata import version
from pathlib import Path

import httpx
import jsonschema
import kubernetes_validate
import pytest
import typer
import yaml
from prometheus_client.parser import text_string_to_metric_families
from pydantic import TypeAdapter
from pymongo import MongoClient

from mustanad import SERVICES, wiring
from mustanad.cli import build
from mustanad_runtime.settings import EnvironmentSettings
from tests.support.needs import ROOT, program
from tests.support.records import SAMPLE
from tools.harness.catalogue import clean_environment, mustanad
from tools.harness.servers import MONGODB_6, Mongo, fetched_mongod, free_port

DEPLOY = ROOT / "deploy"
MANUAL = "".join(page.read_text() for page in sorted((ROOT / "docs/operations").glob("*.md")))
COMPOSE = yaml.safe_load((DEPLOY / "compose.yaml").read_text())
KUSTOMIZATION = yaml.safe_load((DEPLOY / "kubernetes" / "kustomization.yaml").read_text())
RESOURCES = [DEPLOY / "kubernetes" / name for name in KUSTOMIZATION["resources"]]
MANIFESTS = [one for path in RESOURCES for one in yaml.safe_load_all(path.read_text())]
PODS = {one["metadata"]["name"]: one["spec"]["template"] for one in MANIFESTS if "template" in one.get("spec", {})}
RULES = yaml.safe_load((DEPLOY / "prometheus" / "alerts.yml").read_text())["groups"][0]["rules"]
PANELS = json.loads((DEPLOY / "grafana" / "dashboard.json").read_text())["panels"]
QUERIES = [target["expr"].replace("$__rate_interval", "5m") for panel in PANELS for target in panel["targets"]]


def passes(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def descendants(kind):
    for child in kind.__subclasses__():
        yield child
        yield from descendants(child)


@pytest.fixture(scope="module")
def settings():
    """Every setting's field, by its variable."""
    for name in SERVICES:
        wiring.load_service(name)
    own = [kind for kind in descendants(EnvironmentSettings) if kind.__module__.startswith("mustanad")]
    return {f"MUSTANAD_{name.upper()}": field for kind in own for name, field in kind.model_fields.items()}


def as_read(field, text):
    return TypeAdapter(field.rebuild_annotation()).validate_python(text)


def test_the_manual_lists_every_setting_with_its_true_default(settings):
    rows = dict(re.findall(r"^\| `(MUSTANAD_\w+)` \| ([^|]*) \|", MANUAL, re.MULTILINE))
    assert rows.keys() == settings.keys() | {"MUSTANAD_URL", "MUSTANAD_TOKEN"}
    for name, field in settings.items():
        written = re.match(r"`([^`]*)`", rows[name])
        assert (as_read(field, written[1]) if written else None) == field.default, name
    sources = [path for folder in ("mustanad", "libs", "services") for path in (ROOT / folder).rglob("*.py")]
    assert {name for path in sources for name in re.findall(r"MUSTANAD_[A-Z_]+", path.read_text())} <= rows.keys()


def test_every_setting_that_a_deployment_gives_exists_and_is_valid(settings):
    given = [service.get("environment", {}) for service in COMPOSE["services"].values()]
    given += [one["data"] for one in MANIFESTS if one["kind"] == "ConfigMap"]
    pairs = [pair for variables in given for pair in variables.items() if pair[0].startswith("MUSTANAD_")]
    assert len(pairs) > 20
    for name, value in pairs:
        assert name in settings
        if not value.startswith("${"):
            as_read(settings[name], value)


def test_the_dockerfile_passes_hadolint_copies_every_package_and_is_not_root():
    passes(Path(sys.executable).with_name("hadolint"), DEPLOY / "Dockerfile")
    text = (DEPLOY / "Dockerfile").read_text()
    copied = {name for line in re.findall(r"^COPY (?!--)(.*) \S+$", text, re.MULTILINE) for name in line.split()}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {package.partition("/")[0] for package in packages} | {project["project"]["readme"]} <= copied
    assert all((ROOT / name).exists() for name in copied)
    assert copied == set(re.findall(r"^!(.*)", (DEPLOY / "Dockerfile.dockerignore").read_text(), re.MULTILINE))
    assert re.findall(r"^USER (\d+)", text, re.MULTILINE) == ["10001"]


def test_the_compose_file_fits_its_schema_mounts_real_files_and_publishes_on_loopback_only():
    schema = resources.files("check_jsonschema.builtin_schemas").joinpath("vendor", "compose-spec.json")
    jsonschema.validate(COMPOSE, json.loads(schema.read_text()))
    for service in COMPOSE["services"].values():
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", ()))
        # An anonymous volume has a target alone.
        for source, *_ in (volume.split(":") for volume in service.get("volumes", ()) if ":" in volume):
            assert (DEPLOY / source).exists() if source.startswith(".") else source in COMPOSE["volumes"]


def test_compose_can_scale_a_service_and_passes_it_the_oai_domain():
    for name in SERVICES:
        assert all(":" not in volume for volume in COMPOSE["services"][name].get("volumes", ())), name
    assert "${MUSTANAD_OAI_DOMAIN" in COMPOSE["services"]["search"]["environment"]["MUSTANAD_OAI_DOMAIN"]


def test_the_kustomization_has_every_manifest_and_names_the_image_once():
    assert {path.name for path in DEPLOY.glob("kubernetes/*.yaml")} == {
        *KUSTOMIZATION["resources"],
        "kustomization.yaml",
    }
    (image,) = KUSTOMIZATION["images"]
    assert {container["image"] for pod in PODS.values() for container in pod["spec"]["containers"]} == {image["name"]}
    assert image["newTag"] == version("mustanad")


def test_the_manifests_fit_the_strict_kubernetes_schemas():
    assert len(MANIFESTS) > 10
    for manifest in MANIFESTS:
        kubernetes_validate.validate(manifest, "1.33", strict=True)


@pytest.mark.parametrize("name", [*SERVICES, "console"])
def test_each_container_runs_its_service_of_this_release_and_its_probes_answer(name, original):
    (container,) = PODS[name]["spec"]["containers"]
    assert COMPOSE["services"][name]["image"] == f"mustanad:{version('mustanad')}"
    assert container["args"] == COMPOSE["services"][name]["command"]
    serve = typer.main.get_command(build()).commands[container["args"][0]]
    given = serve.make_context("serve", container["args"][1:]).params
    assert (given["service"], given["port"]) == (name, container["ports"][0]["containerPort"])
    (service,) = (one for one in MANIFESTS if (one["kind"], one["metadata"]["name"]) == ("Service", name))
    assert service["spec"]["selector"] == PODS[name]["metadata"]["labels"]
    for probe in ("startupProbe", "livenessProbe", "readinessProbe"):
        assert original.get(container[probe]["httpGet"]["path"])["status"] == "ok"


def test_promtool_takes_the_configuration_and_the_queries_and_each_alert_fires_on_its_fault(tmp_path):
    promtool, cases = program("promtool"), Path(__file__).with_name("alert_cases.yml")
    passes(promtool, "check", "config", DEPLOY / "prometheus" / "prometheus.yml")
    passes(promtool, "test", "rules", cases)
    assert all(rule["alert"] in cases.read_text() and rule["alert"] in MANUAL for rule in RULES)
    as_rules = [{"record": f"query_{number}", "expr": query} for number, query in enumerate(QUERIES)]
    (tmp_path / "rules.yml").write_text(yaml.safe_dump({"groups": [{"name": "dashboard", "rules": as_rules}]}))
    passes(promtool, "check", "rules", tmp_path / "rules.yml")


def test_every_metric_and_label_that_is_named_exists_and_the_manual_lists_them_all(original):
    original.get("/v1/search")
    labels = {}
    for family in text_string_to_metric_families(original.public.get("/metrics").text):
        for sample in family.samples:
            labels.setdefault(sample.name, {"job", "component", "instance"}).update(sample.labels)
    labels["up"] = {"job", "component", "instance"}
    for query in (*QUERIES, *(rule["expr"] for rule in RULES)):
        named = re.findall(r"\b(?:mustanad_\w+|process_\w+|up\b)", query)
        used = ",".join(re.findall(r"by \(([^)]*)\)", query) + re.findall(r"(\w+)=~?\"", query))
        assert named
        assert all(set(re.findall(r"\w+", used)) <= labels[name] for name in named), query
    own = {re.sub(r"_(bucket|count|sum)$", "", name) for name in labels if not name.endswith("_created")}
    assert set(re.findall(r"^\| `(mustanad_\w+)`", MANUAL, re.MULTILINE)) == {n for n in own if "mustanad" in n}


@pytest.mark.long
def test_a_local_folder_that_mongodb_6_wrote_still_opens(tmp_path):
    program("micromamba")
    port = free_port()
    for mongod in (fetched_mongod(MONGODB_6), None):
        mongo = Mongo(tmp_path, port, mongod=mongod)
        try:
            mongo.start()
            with MongoClient(mongo.url) as client:
                if mongod:
                    client.kept.names.insert_one({"_id": "محفوظ"})
                assert list(client.kept.names.find()) == [{"_id": "محفوظ"}]
        finally:
            mongo.stop()


@pytest.mark.long
def test_the_local_distributed_form_serves_and_keeps_its_catalogue_over_a_restart(tmp_path):
    command = [sys.executable, "-m", "deploy.local", "--port", str(free_port(7)), "--folder", tmp_path]
    for first in (True, False):
        with subprocess.Popen(command, cwd=ROOT, env=clean_environment(), stdout=subprocess.PIPE, text=True) as local:
            try:
                env = dict(re.findall(r"(MUSTANAD_\w+)=(\S+)", local.stdout.readline() + local.stdout.readline()))
                if first:
                    mustanad("library", "add", "NILE", env=env)
                    mustanad("load", SAMPLE["NILE"], "--library", "NILE", env=env)
                assert httpx.get(f"{env['MUSTANAD_URL']}/v1/search", trust_env=False).json()["total"] > 10
            finally:
                local.terminate()
        assert local.returncode == 0
