global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: mustanad
    # By DNS, so that every instance of a scaled service is scraped.
    dns_sd_configs:
      - {names: [console, ingest, authority, sortkey, search], type: A, port: 8000}
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: component}
