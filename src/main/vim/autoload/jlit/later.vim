" Holds work from the background until it would not disturb the user, and keeps its order.

let s:waiting = []

function! jlit#later#call(Work) abort
  call add(s:waiting, a:Work)
  call s:drain()
endfunction

function! jlit#later#busy() abort
  return !empty(s:waiting)
endfunction

function! s:drain(...) abort
  try
    while !empty(s:waiting) && !jlit#edit#would_disturb()
      call call(remove(s:waiting, 0), [])
    endwhile
  finally
    call timer_stop(get(s:, 'timer', -1))
    let s:timer = empty(s:waiting) ? -1 : timer_start(100, function('s:drain'))
  endtry
endfunction
