# For `promtool test rules`: each alert fires on its fault, and not on the near miss beside it.
rule_files: [../../deploy/prometheus/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="mustanad",component="ingest",instance="a"}', values: 0x30}
      - {series: 'up{job="mustanad",component="sortkey",instance="a"}', values: 1 1 stale}
      - {series: 'up{job="mustanad",component="search",instance="a"}', values: 0x30}
      - {series: 'up{job="mustanad",component="search",instance="b"}', values: 1x30}
      - {series: 'mustanad_reachable{service="ingest"}', values: 0x30}
      - {series: 'mustanad_reachable{service="search"}', values: 1x30}
      - {series: 'mustanad_failing_loops{service="ingest"}', values: 1x30}
      - {series: 'mustanad_failing_loops{service="search"}', values: 0x23 1x6}
      - {series: 'mustanad_consumer_lag{service="search",consumer="stalled"}', values: 5x30}
      - {series: 'mustanad_consumer_lag{service="search",consumer="busy"}', values: 90000x30}
      - {series: 'mustanad_events_handled_total{service="search",consumer="busy"}', values: 0+100x30}
      - {series: 'mustanad_outbox_batches{service="ingest"}', values: 3x30}
      - {series: 'mustanad_events_published_total{service="ingest"}', values: 7x30}
      - {series: 'mustanad_outbox_batches{service="authority"}', values: 3x30}
      - {series: 'mustanad_events_published_total{service="authority"}', values: 0+9x30}
      - {series: 'mustanad_dead_letters{service="sortkey"}', values: 1x30}
      - {series: 'mustanad_dead_letters{service="search"}', values: 0x30}
      - {series: 'mustanad_faults{service="ingest",kind="failed_harvests"}', values: 1x30}
      - {series: 'mustanad_http_request_seconds_count{component="ingest",status="503"}', values: 0+10x30}
      - {series: 'mustanad_http_request_seconds_count{component="search",status="503"}', values: 0+1x30}
      - {series: 'mustanad_http_request_seconds_count{component="search",status="404"}', values: 0+99x30}
      - {series: 'mustanad_http_request_seconds_bucket{route="/v1/search",le="0.5"}', values: 0+5x30}
      - {series: 'mustanad_http_request_seconds_bucket{route="/v1/search",le="1.0"}', values: 0+10x30}
      - {series: 'mustanad_http_request_seconds_bucket{route="/v1/search",le="+Inf"}', values: 0+10x30}
      - {series: 'mustanad_http_request_seconds_bucket{route="/v1/browse",le="0.5"}', values: 0+10x30}
      - {series: 'mustanad_http_request_seconds_bucket{route="/v1/browse",le="+Inf"}', values: 0+10x30}
    promql_expr_test:
      - expr: count without (alertstate, severity) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="MustanadServiceDown",component="ingest"}', value: 1}
          - {labels: '{alertname="MustanadServiceDown",component="sortkey"}', value: 1}
          - {labels: '{alertname="MustanadServersUnreachable",service="ingest"}', value: 1}
          - {labels: '{alertname="MustanadWorkFailing",service="ingest"}', value: 1}
          - {labels: '{alertname="MustanadConsumerStalled",service="search",consumer="stalled"}', value: 1}
          - {labels: '{alertname="MustanadOutboxStalled",service="ingest"}', value: 1}
          - {labels: '{alertname="MustanadDeadLetters",service="sortkey"}', value: 1}
          - {labels: '{alertname="MustanadHarvestFailed",service="ingest"}', value: 1}
          - {labels: '{alertname="MustanadRequestsFailing",component="ingest"}', value: 1}
          - {labels: '{alertname="MustanadSearchSlow",route="/v1/search"}', value: 1}
