" One shim over Vim's and Neovim's jobs. The streams are files, which behave alike in both.

" Starts a list of words; no shell reads them. Done gets {code, out, err}, the last two as lines.
" a:where is {cwd, env}.
function! jlit#job#start(words, input, where, Done) abort
  let l:job = {'base': tempname(), 'Done': a:Done}
  call writefile(a:input, l:job.base . '.in', 'S')
  let l:words = ['/bin/sh', '-c', 'exec "$@" <"$0.in" >"$0.out" 2>"$0.err"', l:job.base] + a:words
  let l:Exited = function('s:exited', [l:job])
  if has('nvim')
    let l:options = extend({'on_exit': l:Exited, 'stdin': 'null'}, a:where)
    let l:job.pid = jobpid(jobstart(l:words, l:options))
  else
    let l:options = extend({'exit_cb': l:Exited}, a:where)
    let l:job.handle = job_start(l:words, extend(l:options, {'in_io': 'null', 'out_io': 'null', 'err_io': 'null'}))
    " With no channel to wake it, Vim would notice the end only at the next key.
    let l:job.timer = timer_start(5, {-> job_status(l:job.handle)}, {'repeat': -1})
  endif
  return l:job
endfunction

" Returns the result. Ctrl-C is passed on to the job, and a third one kills it.
function! jlit#job#wait(job) abort
  let l:interrupts = 0
  while !has_key(a:job, 'result')
    try
      while !has_key(a:job, 'result')
        sleep 1m
        if has_key(a:job, 'handle')
          call job_status(a:job.handle)
        endif
      endwhile
    catch /^Vim:Interrupt$/
      let l:interrupts += 1
      call jlit#job#signal(a:job, l:interrupts < 3 ? 'int' : 'kill')
    endtry
  endwhile
  return extend(a:job.result, {'interrupted': l:interrupts > 0})
endfunction

function! jlit#job#run(words, input, where) abort
  return jlit#job#wait(jlit#job#start(a:words, a:input, a:where, {-> 0}))
endfunction

function! jlit#job#signal(job, name) abort
  if has_key(a:job, 'result')
    return
  elseif has('nvim')
    call luaeval('vim.loop.kill(_A[1], _A[2])', [a:job.pid, 'sig' . a:name])
  else
    call job_stop(a:job.handle, a:name)
  endif
endfunction

function! jlit#job#terminal(words, where, modifiers) abort
  execute a:modifiers 'new'
  if has('nvim')
    call termopen(a:words, a:where)
    startinsert
  else
    call term_start(a:words, extend({'curwin': 1, 'term_finish': 'close', 'term_kill': 'hup'}, a:where))
  endif
endfunction

function! s:exited(job, handle, code, ...) abort
  if has_key(a:job, 'timer')
    call timer_stop(a:job.timer)
  endif
  let l:result = {'code': a:code, 'out': s:take(a:job.base . '.out'), 'err': s:take(a:job.base . '.err')}
  call delete(a:job.base . '.in')
  let a:job.result = l:result
  call call(a:job.Done, [l:result])
endfunction

function! s:take(file) abort
  let l:lines = filereadable(a:file) ? readfile(a:file) : []
  call delete(a:file)
  return l:lines
endfunction
