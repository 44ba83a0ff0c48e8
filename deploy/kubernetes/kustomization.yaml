# Build deploy/Dockerfile, push it, and name the image below. Then:
#
#   kubectl create secret generic lantern \
#     --from-literal=admin-token=$(openssl rand -hex 32) --from-literal=nats-token=$(openssl rand -hex 32)
#   kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - nats.yaml
  - lantern.yaml
images:
  - name: lantern
    newName: registry.example/lantern
    newTag: latest
