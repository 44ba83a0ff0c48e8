# The journal. These three volumes hold all of the cluster's data.
apiVersion: v1
kind: Service
metadata:
  name: lantern-nats
spec:
  clusterIP: None
  # The servers must find each other before any of them can be ready.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: lantern-nats }
  ports:
    - { name: client, port: 4222 }
    - { name: route, port: 6222 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: lantern-nats
spec:
  serviceName: lantern-nats
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: lantern-nats }
  template:
    metadata:
      labels: { app.kubernetes.io/name: lantern-nats }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: DoNotSchedule
          labelSelector:
            matchLabels: { app.kubernetes.io/name: lantern-nats }
      containers:
        - name: nats
          image: nats:2.10-alpine
          command: [nats-server]
          args:
            - --server_name=$(POD_NAME)
            - --jetstream
            - --store_dir=/data
            - --port=4222
            - --http_port=8222
            - --auth=$(NATS_TOKEN)
            - --cluster_name=lantern
            - --cluster=nats://route:$(NATS_TOKEN)@0.0.0.0:6222
            - --routes=nats://route:$(NATS_TOKEN)@lantern-nats-0.lantern-nats:6222,nats://route:$(NATS_TOKEN)@lantern-nats-1.lantern-nats:6222,nats://route:$(NATS_TOKEN)@lantern-nats-2.lantern-nats:6222
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: NATS_TOKEN
              valueFrom:
                secretKeyRef: { name: lantern, key: nats-token }
          ports:
            - { name: client, containerPort: 4222 }
            - { name: route, containerPort: 6222 }
            - { name: monitor, containerPort: 8222 }
          # Ready means caught up, so that a rollout or a drain never takes a second replica early.
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 5
            timeoutSeconds: 5
          # A restart does not bring back a quorum, so only a dead process fails these two.
          startupProbe:
            httpGet: { path: /varz, port: monitor }
            periodSeconds: 5
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: /varz, port: monitor }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lantern-nats
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: lantern-nats }
---
# NATS is reached without TLS here, and its monitoring port asks for no token.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: lantern-nats
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: lantern-nats }
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: lantern }
      ports: [{ port: client }]
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: lantern-nats }
      ports: [{ port: route }]
