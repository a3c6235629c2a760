apiVersion: 1
providers:
  - name: Mustanad
    type: file
    options: {path: /etc/grafana/dashboards}
