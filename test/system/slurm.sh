#!/usr/bin/env bash
# Usage: unshare -nu slurm.sh FOLDER COMMAND...
# Runs a command with a Slurm of one node, in a network of its own.
set -euo pipefail
folder=$1
shift
hostname localhost
ip link set lo up
# Without a second address getaddrinfo finds none at all.
ip address add 127.0.0.2/8 dev lo

mkdir "$folder/state" "$folder/spool"
(umask 077 && head -c 64 /dev/urandom >"$folder/munge.key")
export SLURM_CONF=$folder/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost CPUs=2
PartitionName=main Nodes=localhost Default=YES
PartitionName=other Nodes=localhost
CONF

trap 'kill $(jobs -p); wait' EXIT
munged --foreground --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
  --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" >"$folder/munged.log" 2>&1 &
until [ -S "$folder/munge.socket" ]; do sleep 0.1; done
slurmctld -D >"$folder/slurmctld.log" 2>&1 &
slurmd -D >"$folder/slurmd.log" 2>&1 &
timeout 60 sh -c 'until sinfo -h -o %t | grep -qx idle; do sleep 0.3; done'
timeout 180 "$@"
