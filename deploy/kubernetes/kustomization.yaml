# Set newName to where you pushed the image, edit settings.yaml, and then: kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [settings.yaml, ingest.yaml, authority.yaml, sortkey.yaml, search.yaml, console.yaml]
images:
  - name: mustanad
    newName: registry.example.org/mustanad
    newTag: 0.1.0
