/*
 * Tasks pass messages down a pipeline of queues and contend for a mutex. Once a second the most
 * urgent task prints a checksum, which depends on exactly where each tick fell. It runs for ever, or
 * for ROUNDS seconds if that is defined.
 */
#include "kernel.h"
#include "print.h"
#include "system.h"

#ifndef TICK_HZ
#define TICK_HZ 1000
#endif
#define STAGES 3
#define WORKERS 2

static struct task producer, stages[STAGES], consumer, workers[WORKERS], reporter;
static struct queue queues[STAGES + 1];
static struct mutex lock;
static volatile uint32_t checksum, messages;

static void mix(uint32_t value) {
  mutex_lock(&lock);
  checksum = (checksum << 5 | checksum >> 27) ^ value;
  mutex_unlock(&lock);
}

static void produce(int seed) {
  for (uint32_t value = seed;; value = value * 1664525 + 1013904223) {
    queue_send(&queues[0], value);
  }
}

static void forward(int stage) {
  for (;;) {
    uint32_t value = queue_receive(&queues[stage]);
    queue_send(&queues[stage + 1], value + (value >> (stage + 3)));
  }
}

static void consume(int stage) {
  for (;;) {
    mix(queue_receive(&queues[stage]));
    messages++;
  }
}

static void work(int number) {
  for (;;) {
    mix(number + kernel_ticks);
    task_yield();
  }
}

static void report(int first_round) {
  for (int round = first_round;; round++) {
    task_sleep(TICK_HZ);
    print("%d: %u messages, %u switches, checksum %08x\n", round, messages, kernel_switches, checksum);
#ifdef ROUNDS
    if (round == ROUNDS) {
      system_exit(0);
    }
#endif
  }
}

int main(void) {
  task_create(&reporter, 0, report, 1);
  task_create(&consumer, 1, consume, STAGES);
  task_create(&producer, 2, produce, 1);
  for (int i = 0; i < STAGES; i++) {
    task_create(&stages[i], 2, forward, i);
  }
  for (int i = 0; i < WORKERS; i++) {
    task_create(&workers[i], 2, work, i);
  }
  kernel_start(TICK_HZ);
}
