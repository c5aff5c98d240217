#include "tools/cli/task_text.h"

#include "common/base/threads.h"

TaskText *task_texts_create(Output *output)
{
    TaskText *texts = aligned_alloc(_Alignof(TaskText), thread_count() * sizeof *texts);
    if (!texts)
        fail_out_of_memory(thread_count(), sizeof *texts);
    for (size_t i = 0; i < thread_count(); i++)
        texts[i] = (TaskText){.output = output};
    return texts;
}

void task_texts_free(TaskText *texts)
{
    for (size_t i = 0; i < thread_count(); i++)
        ARRAY_FREE(texts[i].bytes);
    free(texts);
}

void task_text_write(TaskText *text)
{
    await_turn(text->task);
    output_write(text->output, text->bytes.at, text->bytes.count);
    text->written += text->bytes.count;
    text->bytes.count = 0;
}

void task_text_end(TaskText *text)
{
    task_text_write(text);
    end_turn();
}
