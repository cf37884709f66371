// Discrete-event simulation: jobs circulate among single-server stations.
64 ::station_count const
(Array<i64> i64 i64 --) { waiting: served: delay: } ::Station struct
(Array<Station> Array<Pair<i64 i64>> i64 --) { stations: events: state: } ::Network struct

(Network i64 -- Network i64) { { bound } let
    ::state { 48271 * 2147483647 % } modify
    dup ::state get bound %
} ::draw fn

(Network i64 i64 -- Network) { { time id } let
    100 draw 1 + time + { finish } let
    ::events { finish id Pair heap_push } modify
} ::schedule fn

(Network i64 -- i64) { swap ::stations get swap at ::waiting get length } ::backlog fn

(Network i64 -- Network) { { time } let
    station_count draw { id } let
    ::stations { id { ::waiting { time push } modify } modify } modify
    dup id backlog 1 == { time id schedule } when
} ::arrive fn

(Network -- Network) {
    ::events { heap_pop swap } modify swap { Pair(time id) } let
    ::stations {
        id {
            ::waiting { pop_front swap } modify swap { since } let
            ::served { 1 + } modify
            ::delay { time since - + } modify
        } modify
    } modify
    dup id backlog 0 > { time id schedule } when
    time arrive
} ::depart fn

args 0 at parse:i64 { n } let
[:i64] 0 0 Station station_count repeat [] 5 Network
500 { 0 arrive } times
n { depart } times
::stations get { stations } let
"total delay %d" [stations { ::delay get } map sum] format print
"busiest served %d" [stations { ::served get } map maximum] format print
