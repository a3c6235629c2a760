"""TLS and sign-in settings, against real servers on loopback that refuse a client without them."""

import asyncio
import subprocess
from types import SimpleNamespace

import pytest
from pymongo import MongoClient

from mustanad_runtime.backends import open_bus, open_store
from mustanad_runtime.errors import SetupError, UnavailableError
from mustanad_runtime.settings import Settings
from tests.support.needs import missing, program
from tests.support.records import book
from tools.harness.catalogue import RunningCatalogue
from tools.harness.servers import CannotRunError, Kafka, Mongo, free_port

PASSWORD = "a-password-for-this-test"
MECHANISMS = ["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"]


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """Self-signed certificates for 127.0.0.1: NAME.crt, NAME.key, and NAME.pem with both."""
    folder = tmp_path_factory.mktemp("keys")
    for name in ("server", "client", "stranger"):
        crt, key = folder / f"{name}.crt", folder / f"{name}.key"
        subject = ["-subj", f"/O={name}/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1"]
        making = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2", "-out", crt, "-keyout", key]
        subprocess.run([program("openssl"), *making, *subject], check=True, capture_output=True)
        (folder / f"{name}.pem").write_text(key.read_text() + crt.read_text())
    (folder / "trusted.crt").write_text((folder / "server.crt").read_text() + (folder / "client.crt").read_text())
    return folder


def locked_kafka(folder, keys):
    sasl, mutual = free_port(), free_port()
    module = "org.apache.kafka.common.security"
    properties = f"""
        listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL
        ssl.keystore.type=PEM
        ssl.keystore.location={keys / "server.pem"}
        ssl.truststore.type=PEM
        ssl.truststore.location={keys / "trusted.crt"}
        listener.name.ssl.ssl.client.auth=required
        sasl.enabled.mechanisms={",".join(MECHANISMS)}
        listener.name.sasl_ssl.plain.sasl.jaas.config={module}.plain.PlainLoginModule required user_app="{PASSWORD}";
        listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config={module}.scram.ScramLoginModule required;
        listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config={module}.scram.ScramLoginModule required;
    """
    users = [word for name in MECHANISMS[1:] for word in ("--add-scram", f"{name}=[name=app,password={PASSWORD}]")]
    kafka = Kafka(folder, extra=properties, listeners={"SASL_SSL": sasl, "SSL": mutual}, formatting=users)
    kafka.servers, kafka.mutual = f"127.0.0.1:{sasl}", f"127.0.0.1:{mutual}"
    return kafka


def locked_mongo(folder, keys):
    folder.mkdir()
    (folder / "members.key").touch(mode=0o600)
    (folder / "members.key").write_text("onlyforthistest")
    tls = ["--tlsMode", "requireTLS", "--tlsCertificateKeyFile", keys / "server.pem"]
    tls += ["--tlsCAFile", keys / "trusted.crt", "--tlsAllowConnectionsWithoutCertificates"]
    mongo = Mongo(folder, extra=[*tls, "--keyFile", folder / "members.key"])
    mongo.url += f"&tls=true&tlsCAFile={keys / 'server.crt'}"
    return mongo


@pytest.fixture(scope="module")
def locked(keys, tmp_path_factory):
    folder = tmp_path_factory.mktemp("locked")
    try:
        kafka, mongo = locked_kafka(folder / "kafka", keys), locked_mongo(folder / "mongo", keys)
    except CannotRunError as error:
        missing(f"TLS and SASL were NOT tested: {error}")
    try:
        kafka.launch()
        mongo.start()
        with MongoClient(mongo.url) as client:
            client.admin.command("createUser", "app", pwd=PASSWORD, roles=["readWriteAnyDatabase"])
        mongo.url = mongo.url.replace("://", f"://app:{PASSWORD}@")
        kafka.wait()
        sasl = {"kafka_security": "SASL_SSL", "kafka_username": "app", "kafka_password": PASSWORD}
        yield SimpleNamespace(kafka=kafka, mongo=mongo, sasl=sasl | {"kafka_ca_file": keys / "server.crt"})
    finally:
        kafka.kill()
        mongo.kill()


def ask(opened, question):
    async def run():
        one = opened()
        try:
            return await question(one)
        finally:
            await one.close()

    return asyncio.run(run())


def ask_kafka(locked, **changed):
    given = {"kafka_servers": locked.kafka.servers, "mongo_url": locked.mongo.url, **locked.sasl} | changed
    return ask(lambda: open_bus(Settings(kafka_partitions=1, **given)), lambda bus: bus.ends(["asked"]))


@pytest.mark.long
def test_a_catalogue_runs_over_tls_with_passwords_that_no_log_shows(locked, tmp_path):
    settings = locked.sasl | {"kafka_sasl_mechanism": "SCRAM-SHA-512", "log_level": "DEBUG"}
    with RunningCatalogue(tmp_path, (locked.kafka, locked.mongo), **settings) as catalogue:
        catalogue.load("SAFE", [book(1, r"=100  1\$aSafe, Samir")])
        assert catalogue.get("/v1/search", q="Samir")["total"] == 1
        catalogue.run("backup", tmp_path / "over-tls.gz")
    assert not [log for log in tmp_path.glob("*.log") if PASSWORD in log.read_text()]


@pytest.mark.long
@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_kafka_takes_the_right_password_only(locked, mechanism):
    assert ask_kafka(locked, kafka_sasl_mechanism=mechanism) == {"asked/0": 0}
    with pytest.raises(UnavailableError):
        ask_kafka(locked, kafka_sasl_mechanism=mechanism, kafka_password="wrong")


@pytest.mark.long
def test_kafkas_certificate_is_checked_and_ours_is_presented(locked, keys):
    mutual = {"kafka_servers": locked.kafka.mutual, "kafka_security": "SSL", "kafka_password": None}
    ours = {"kafka_cert_file": keys / "client.crt", "kafka_key_file": keys / "client.key"}
    assert ask_kafka(locked, **mutual, **ours) == {"asked/0": 0}
    in_the_clear = {"kafka_security": "SASL_PLAINTEXT", "kafka_ca_file": None}
    for wrong in (mutual, {"kafka_ca_file": keys / "stranger.crt"}, in_the_clear):
        with pytest.raises(UnavailableError):
            ask_kafka(locked, **wrong)


@pytest.mark.long
@pytest.mark.parametrize("change", [(PASSWORD, "wrong"), (f"app:{PASSWORD}@", ""), ("server.crt", "stranger.crt")])
def test_mongodb_needs_the_password_and_a_certificate_that_we_trust(locked, change):
    def ask_mongo(url):
        settings = Settings(kafka_servers=locked.kafka.servers, mongo_url=url)
        return ask(lambda: open_store(settings, "asked"), lambda store: store.count("anything"))

    assert ask_mongo(locked.mongo.url) == 0
    with pytest.raises(UnavailableError) as refusal:
        ask_mongo(locked.mongo.url.replace(*change))
    assert PASSWORD not in str(refusal.value)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"kafka_security": "SASL_SSL", "kafka_username": "app"}, "MUSTANAD_KAFKA_PASSWORD"),
        ({"kafka_security": "SSL", "kafka_ca_file": "absent.crt"}, "TLS files"),
        ({"kafka_ca_file": "ca.crt"}, "MUSTANAD_KAFKA_SECURITY"),
        ({"kafka_security": "SSL", "kafka_password": "unused"}, "MUSTANAD_KAFKA_SECURITY"),
    ],
)
def test_security_settings_that_would_not_take_effect_are_refused(given, cause):
    with pytest.raises(SetupError, match=cause):
        open_bus(Settings(kafka_servers="127.0.0.1:0", mongo_url="mongodb://127.0.0.1:0", **given))
