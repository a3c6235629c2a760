# They expect the label job="mustanad", and `component` with the name of the service.
# docs/operations/monitoring.md says what to do.
groups:
  - name: mustanad
    rules:
      - alert: MustanadServiceDown
        # The second part finds a service that has left service discovery altogether.
        expr: >-
          max by (component) (up{job="mustanad"}) == 0
          or (max by (component) (max_over_time(up{job="mustanad"}[1d])) unless max by (component) (up{job="mustanad"}))
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No instance of {{ $labels.component }} answers.
      - alert: MustanadServersUnreachable
        expr: min by (service) (mustanad_reachable) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} cannot reach its store or the bus."
      - alert: MustanadWorkFailing
        expr: max by (service) (mustanad_failing_loops) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Background work in {{ $labels.service }} keeps failing.
      - alert: MustanadConsumerStalled
        # Lag alone is what a large load looks like. Lag while nothing is handled is a stall.
        expr: >-
          max by (service, consumer) (mustanad_consumer_lag) > 0
          unless sum by (service, consumer) (rate(mustanad_events_handled_total[5m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} has events waiting for {{ $labels.consumer }}, and handles none."
      - alert: MustanadOutboxStalled
        expr: >-
          max by (service) (mustanad_outbox_batches) > 0
          unless sum by (service) (rate(mustanad_events_published_total[5m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} has events to send, and sends none."
      - alert: MustanadDeadLetters
        expr: max by (service) (mustanad_dead_letters) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} has set events aside."
      - alert: MustanadHarvestFailed
        expr: max by (service) (mustanad_faults{kind="failed_harvests"}) > 0
        labels: {severity: warning}
        annotations:
          summary: A library's repository could not be harvested.
      - alert: MustanadRequestsFailing
        expr: >-
          sum by (component) (rate(mustanad_http_request_seconds_count{status=~"5.."}[5m]))
          / sum by (component) (rate(mustanad_http_request_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.component }} fails more than one request in twenty."
      - alert: MustanadSearchSlow
        expr: >-
          histogram_quantile(0.95, sum by (route, le)
          (rate(mustanad_http_request_seconds_bucket{route=~"/v1/(search|suggest|browse)"}[5m]))) > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: One request in twenty to {{ $labels.route }} takes over half a second.
