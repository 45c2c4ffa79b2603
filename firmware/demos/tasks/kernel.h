/* A pre-emptive scheduler with fixed priorities: of the tasks that are ready, the lowest number runs. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdint.h>

#define TICK_HZ 100
#define MAX_TASKS 6

/* Initialize it to {0}. */
struct semaphore {
  unsigned count;
  uint32_t waiting;
};

struct kernel_counts {
  unsigned preemptions;
  unsigned sleeps;
};

extern volatile struct kernel_counts kernel_counts;

/* Each priority, from 0 to MAX_TASKS - 1, takes one task. A task ends by returning. */
void task_create(int priority, void (*entry)(void));

/* Runs the tasks, sleeping while none is ready, and returns when all have ended. */
void kernel_run(void);

unsigned kernel_ticks(void);
void task_sleep_until(unsigned tick);

void semaphore_wait(struct semaphore *semaphore);
void semaphore_signal(struct semaphore *semaphore);

#endif
