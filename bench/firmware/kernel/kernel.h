/*
 * A small pre-emptive kernel. Tasks run on the user stack and handlers on the system stack. A task
 * yields with a trap, and a timer tick shares the CPU between tasks of equal priority.
 */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdint.h>

#define PRIORITIES 4
#define QUEUE_SLOTS 4
#define STACK_WORDS 160

struct task_list {
  struct task *first, *last;
};

struct task {
  uint32_t *stack_pointer; /* switch.S expects it first */
  struct task *next;
  int priority; /* 0 is the most urgent */
  unsigned wake_tick;
  uint32_t stack[STACK_WORDS];
};

struct queue {
  uint32_t slots[QUEUE_SLOTS];
  unsigned written, read;
  struct task_list senders, receivers;
};

struct mutex {
  struct task *owner;
  struct task_list waiting;
};

extern volatile unsigned kernel_ticks, kernel_switches;

void task_create(struct task *task, int priority, void (*entry)(int), int argument);

/* At least one task must always be ready, as there is no idle task. */
_Noreturn void kernel_start(unsigned tick_hertz);

void task_sleep(unsigned ticks);
void queue_send(struct queue *queue, uint32_t message);
uint32_t queue_receive(struct queue *queue);
void mutex_lock(struct mutex *mutex);
void mutex_unlock(struct mutex *mutex);

static inline void task_yield(void) { __asm__ volatile("int #64" : : : "memory"); }

#endif
