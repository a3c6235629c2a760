"""Three brokers and three MongoDB members, of which the leaders are killed during a load."""

import asyncio

import pytest
from aiokafka.admin import AIOKafkaAdminClient

from tests.faults.conftest import pair
from tests.faults.trial import Trial
from tools.harness.clusters import kafka_cluster, replica_set

pytestmark = pytest.mark.long


def first_partition(cluster, topic):
    async def describe():
        admin = AIOKafkaAdminClient(bootstrap_servers=cluster.servers)
        await admin.start()
        try:
            (found,) = await admin.describe_topics([topic])
            return found["partitions"][0]
        finally:
            await admin.close()

    return asyncio.run(describe())


def test_a_load_outlives_the_partition_leader_and_then_the_primary(servers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clusters")
    with (
        kafka_cluster(folder, 3) as kafka,
        replica_set(folder, 3) as mongo,
        pair((kafka, mongo), tmp_path_factory) as (catalogue, clean),
    ):
        trial = Trial(catalogue, clean, seed="failover")
        first, second, third = trial.files(3, 400)
        partition = first_partition(kafka, f"{catalogue.namespace}.records.v1")
        assert len(partition["replicas"]) == 3

        trial.send_until_busy("authority", *first)
        kafka.brokers[partition["leader"]].kill()

        trial.send_until_busy("authority", *second)
        primary = mongo.primary()
        primary.kill()
        trial.send(*third)

        trial.ends_as_a_clean_run()
        assert mongo.primary() is not primary
        assert catalogue.dead_letters() == []
