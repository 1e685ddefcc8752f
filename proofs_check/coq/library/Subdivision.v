(** * The sign of a formula on a box, by cutting the box into cells *)
Set Warnings "-ambiguous-paths".
From Interval Require Float_full Primitive_ops.
From HLCP Require Import Boxes Sums Constants Derivative Convexity Programs Ranges Enclosure Signs.

(** The formula with the centre's values put in, and as far as possible worked out. *)
Definition exactly_at centre t :=
  simplify (substitute (fun j => if Nat.ltb j (length centre) then Num (coordinate centre j) else Var j) t).

Lemma eval_exactly_at w centre t : eval w (exactly_at centre t) = eval (centred centre w) t.
Proof. unfold exactly_at. rewrite eval_simplify, eval_substitute. apply agree. intros j _. unfold centred. now destruct Nat.ltb. Qed.

Definition table {A} m (entry : nat -> A) := map entry (seq 0 m).

Lemma table_entry {A} m (entry : nat -> A) j blank : (j < m)%nat -> nth j (table m entry) blank = entry j.
Proof. intros L. unfold table. now rewrite (nth_indep _ _ (entry O)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length. Qed.

Fixpoint halved top bottom := match top, bottom with xO a, xO c => halved a c | _, _ => (top, bottom) end.

(** A short binary fraction. With the exact middle, most of the time would go into ever longer numbers. *)
Definition near_middle (l u : Q) : Q :=
  let a := (Qnum l * Zpos (Qden u))%Z in let c := (Qnum u * Zpos (Qden l))%Z in let d := Zpos (Qden l * Qden u) in
  if (c <=? a)%Z then l else
  let bits := Z.max 0 (Z.log2 d - Z.log2 (c - a) + 3) in
  let top := ((Z.shiftl (a + c) bits + d) / (2 * d))%Z in
  let (size, bottom) := halved (Z.to_pos (Z.abs top)) (Z.to_pos (Z.shiftl 1 bits)) in
  if (top =? 0)%Z then 0%Q else Z.sgn top * Zpos size # bottom.

Module Search (I : Interval.Interval.IntervalOps).
  Module R := Ranges I.
  Import R.

  Section Definite.
    Variables (prec : I.precision) (still : nat -> bool).

    (** Whether all matrices within A are positive definite in the variables that are not still. *)
    Fixpoint definite m (A : nat -> nat -> I.type) :=
      match m with
      | O => true
      | S l =>
          if still l then definite l A else
          let c i := div prec (add prec (A i l) (A l i)) (of_number prec 2) in
          is (A l l) Positive &&&
          definite l (fun i j => sub prec (A i j) (div prec (if Nat.eqb i j then I.sqr prec (c i) else mul prec (c i) (c j)) (A l l)))
      end.

    Lemma definite_sound d m : (forall j, still j = true -> d j = 0) -> forall A H, definite m A = true ->
      (forall i j, (i < m)%nat -> (j < m)%nat -> still i = false -> still j = false -> encloses (A i j) (H i j)) ->
      0 <= form m H d.
    Proof.
      intros Still. induction m as [|l IH]; intros A H E Within; [apply Rle_refl|]. cbn [definite] in E. destruct (still l) eqn:L.
      - rewrite form_step, (Still l L). specialize (IH A H E ltac:(auto)). lra.
      - apply andb_prop in E as [Pivot Rest]. apply (is_sound _ _ (H l l)) in Pivot; [|auto].
        eapply Rle_trans, form_eliminate, Pivot. apply (IH _ _ Rest). intros i j Li Lj Si Sj.
        assert (C : forall i, (i < l)%nat -> still i = false ->
                    encloses (div prec (add prec (A i l) (A l i)) (of_number prec 2)) ((H i l + H l i) / 2))
          by (intros; apply div_encloses, (number_encloses prec 2); apply add_encloses; auto).
        apply sub_encloses, div_encloses; auto. destruct (Nat.eqb_spec i j) as [->|]; [|auto using mul_encloses].
        exact (I.sqr_correct prec _ _ (C j Lj Sj)).
    Qed.
  End Definite.

  (** What does not depend on the cell. *)
  Record jet := {
    value_program : option program; slope_program : option program; curvature_program : option program;
    rests_at_origin : bool; origin_slopes : list signs }.

  Section Function.
    Variables (prec : I.precision) (t : term) (strict : bool) (origin : list Q).
    Let m := length origin.
    Let wanted := positive_if strict.

    Definition exact_signs u := match range_of prec (exactly_at origin u) [] with Some i => signs_in i | None => Any end.

    Definition jet_of := {|
      value_program := compile [t];
      slope_program := compile (t :: table m (fun j => derivative j t));
      curvature_program := compile (table (m * m) (fun l => derivative (l mod m) (derivative (l / m) t)));
      rests_at_origin := within (exact_signs t) wanted;
      origin_slopes := table m (fun j => exact_signs (derivative j t)) |}.

    Definition is_some (found : range) := if found then true else false.

    (** If the formula is monotone in a variable, the face on which it is least. *)
    Fixpoint lowest_face B (slope : nat -> range) count :=
      match count with
      | O => None
      | S j =>
          match is_point (side_of B j), side_of B j with
          | false, (Some low, Some high) =>
              if shows_signs (slope j) Nonnegative then Some (with_side B j (only low))
              else if shows_signs (slope j) Nonpositive then Some (with_side B j (only high)) else lowest_face B slope j
          | _, _ => lowest_face B slope j
          end
      end.

    (** No enclosure settles a cell with a corner at which the formula is 0. It is enough that it is convex on the
        cell, and does not fall from the corner to first order. *)
    Definition rises_from_origin J B (slope : nat -> range) (second : nat -> nat -> range) :=
      let still j := is_point (side_of B j) in
      rests_at_origin J &&& has_centre B origin &&&
      for_each m (fun i => still i |||
        is_some (slope i) &&& within (of_product (nth i (origin_slopes J) Any) (signs_in (offset prec B origin i))) Nonnegative &&&
        for_each m (fun j => still j ||| is_some (second i j))) &&&
      definite prec still m (fun i j => match second i j with Some entry => entry | None => I.whole end).

    (** *** Where to cut. Any choice is sound. *)

    Definition middle B := table m (fun j => match side_of B j with (Some l, Some u) => near_middle l u | _ => 0%Q end).

    Definition around_origin B j :=
      match side_of B j with (Some l, Some u) => negb (Qle_bool (coordinate origin j) l || Qle_bool u (coordinate origin j)) | _ => false end.

    (** Its width is by how much the mean value form would overestimate. *)
    Definition doubt J B : range :=
      let found := ranges_of prec (slope_program J) B in
      let width r := of_binary prec Sub r r in
      fold_right (fun j total => if is_point (side_of B j) then total else
                    of_binary prec Add total (of_binary prec Mul (width (found (S j))) (width (Some (of_side prec (side_of B j))))))
                 (option_map (fun _ => I.zero) (found O)) (seq 0 m).

    Definition cut_of J B centre turn : option (nat * Q) :=
      let free := filter (fun j => negb (is_point (side_of B j))) (seq 0 m) in
      let better (best : nat * range) j :=
        match doubt J (with_side B j (only (coordinate centre j))), snd best with
        | Some left_, Some least => if I.subset least left_ then best else (j, Some left_)
        | Some left_, None => (j, Some left_)
        | None, _ => best
        end in
      match find (around_origin B) free, free with
      | Some j, _ => Some (j, coordinate origin j)
      | None, [] => None
      | None, _ => let in_turn := nth (turn mod length free) free O in
                   let j := if Nat.eqb (length free) 1 ||| has_centre B origin then in_turn else fst (fold_left better free (in_turn, None)) in
                   Some (j, coordinate centre j)
      end.

    (** *** The search *)

    (** The boxes of [done] are settled. The half that is nearer to the origin comes first: where the formula rises from
        there, the other half is least on their common face, and needs no enclosure of a value that is all but 0. *)
    Fixpoint search J depth done B :=
      match depth with
      | O => false
      | S deeper =>
          let whole := ranges_of prec (value_program J) B O in
          shows_signs whole wanted |||
          let centre := middle B in
          let start := ranges_of prec (slope_program J) (map only centre) in
          has_centre B centre &&& negb (shows_signs (start O) Negative) &&&
          let by_slopes slope (otherwise : unit -> bool) :=
            shows_signs (mean_value_form prec B centre whole (start O) slope) wanted |||
            match (if whole then lowest_face B slope m else None) with
            | Some face => any (is_part face) done ||| search J deeper done face
            | None => otherwise tt
            end in
          let first := ranges_of prec (slope_program J) B in
          by_slopes (fun j => first (S j)) (fun _ =>
            let curvatures := ranges_of prec (curvature_program J) B in
            let second i j := curvatures (j + i * m)%nat in
            let narrow := table m (fun i => mean_value_form prec B centre (first (S i)) (start (S i)) (second i)) in
            by_slopes (fun j => nth j narrow None) (fun _ =>
              is_some whole &&& rises_from_origin J B (fun j => first (S j)) second |||
              match cut_of J B centre depth with
              | Some (j, c) =>
                  let low := with_side B j (fst (side_of B j), Some c) in
                  let high := with_side B j (Some c, snd (side_of B j)) in
                  let in_turn near far := search J deeper done near &&& search J deeper (near :: done) far in
                  if Qle_bool (coordinate origin j) c then in_turn low high else in_turn high low
              | None => false
              end))
      end.

    (** *** Its soundness *)

    Definition settled B := forall w, inside w B -> holds w (t, wanted).
    Definition slopes_right B slope := forall j, (j < m)%nat -> right_on B (derivative j t) (slope j).
    Definition curvatures_right B second := forall i, (i < m)%nat -> forall j, (j < m)%nat ->
      right_on B (derivative j (derivative i t)) (second i j).

    Lemma is_some_defined B u found w : right_on B u found -> is_some found = true -> inside w B -> defined w u.
    Proof. destruct found as [i|]; [|easy]. intros H _ W. now apply (H w W i). Qed.

    Lemma wanted_above a c : has wanted a -> a <= c -> has wanted c.
    Proof. unfold wanted. destruct strict; cbn; lra. Qed.

    Lemma face_settles B slope count face : (count <= m)%nat -> (forall w, inside w B -> defined w t) -> slopes_right B slope ->
      lowest_face B slope count = Some face -> settled face -> settled B.
    Proof.
      intros L D Slope. induction count as [|j IH]; [easy|]. specialize (IH ltac:(lia)). cbn [lowest_face].
      destruct is_point; [easy|]. destruct (side_of B j) as [[low|] [high|]] eqn:Side; try easy.
      assert (Face : forall c s, shows_signs (slope j) s = true ->
                (forall a, number low <= a <= number high -> number low <= number c <= number high /\
                           forall rate, has s rate -> 0 <= rate * (a - number c)) ->
                settled (with_side B j (only c)) -> settled B).
      { intros c s Shown Away Settled w W. pose proof (W j) as On. rewrite Side in On. destruct (Away _ On) as [C Rate].
        split; [now apply D|]. apply (wanted_above (eval (update w j (number c)) t)).
        - apply Settled, inside_with_side; unfold update; [now intros i ->%Nat.eqb_neq|]. rewrite Nat.eqb_refl. split; apply Rle_refl.
        - apply (toward_face B); [easy|now rewrite Side|]. intros u U.
          destruct (shows_signs_sound _ _ _ _ u (Slope j L) Shown U). auto. }
      destruct (shows_signs _ Nonnegative) eqn:Up; [|destruct (shows_signs _ Nonpositive) eqn:Down; [|easy]]; intros [= <-];
        (eapply Face; [eassumption|]); cbn; intros; (split; [lra|intros; nra]).
    Qed.

    Lemma exact_signs_sound w u : has (exact_signs u) (eval (centred origin w) u).
    Proof.
      unfold exact_signs. destruct range_of as [i|] eqn:E; [|easy]. rewrite <- eval_exactly_at.
      apply signs_in_sound, (range_of_right prec _ [] w); [now intros []|easy].
    Qed.

    Lemma origin_settles B slope second : (forall w, inside w B -> defined w t) -> slopes_right B slope -> curvatures_right B second ->
      rises_from_origin jet_of B slope second = true -> settled B.
    Proof.
      intros D Slope Second [[[Rests Centre]%andb_prop Each%for_each_true]%andb_prop Definite]%andb_prop w W.
      pose proof (outwards_moves origin w B Centre W) as Moves. pose proof (outwards_still origin w B Centre W) as Still.
      assert (Free : forall i, (i < m)%nat -> is_point (side_of B i) = false ->
                is_some (slope i) = true /\ 0 <= eval (centred origin w) (derivative i t) * outwards origin w i /\
                forall j, (j < m)%nat -> is_point (side_of B j) = false -> is_some (second i j) = true).
      { intros i L Free. specialize (Each i L). cbv beta in Each. rewrite Free in Each.
        apply andb_prop in Each as [[? Rise]%andb_prop Row%for_each_true]. repeat split; [easy| |].
        - cbn [origin_slopes jet_of] in Rise. rewrite table_entry in Rise by easy.
          apply (has_within _ _ _ Rise), has_product; [apply exact_signs_sound|now apply signs_in_sound, offset_encloses].
        - intros j Lj Fj. specialize (Row j Lj). cbv beta in Row. now rewrite Fj in Row. }
      split; [now apply D|]. apply (wanted_above _ _ (has_within _ _ _ Rests (exact_signs_sound w t))). cbn [fst].
      rewrite <- (line_arrives origin w). eapply Rle_trans; [|apply (above_tangent_plane _ _ m); [apply outwards_rests|]].
      - enough (0 <= slope_at (centred origin w) (outwards origin w) m 0 t) by lra. apply sum_nonneg. intros i L.
        destruct (is_point (side_of B i)) eqn:Point; [rewrite (Still i Point); lra|].
        replace (eval _ _) with (eval (centred origin w) (derivative i t)); [now apply Free|]. apply agree. intros. unfold line. ring.
      - intros s U%(line_inside origin w B Centre W). repeat split; [now apply D| | |].
        + intros i [L F]%Moves. apply (is_some_defined _ _ _ _ (Slope i L)); [now apply Free|easy].
        + intros i [L F]%Moves j [Lj Fj]%Moves. apply (is_some_defined _ _ _ _ (Second i L j Lj)); [now apply Free|easy].
        + apply (definite_sound _ _ _ _ Still _ _ Definite). intros i j Li Lj _ _.
          destruct (second i j) as [entry|] eqn:E; [now apply (Second i Li j Lj _ U)|apply I.whole_correct].
    Qed.

    Lemma halves_settle B j c :
      settled (with_side B j (fst (side_of B j), Some c)) -> settled (with_side B j (Some c, snd (side_of B j))) -> settled B.
    Proof.
      intros Low High w W. destruct (W j), (Rle_dec (w j) (number c)); [apply Low|apply High];
        apply inside_with_side; try easy; split; try easy; cbn; lra.
    Qed.

    Lemma jet_right B : let first := ranges_of prec (slope_program jet_of) B in
      right_on B t (first O) /\ slopes_right B (fun j => first (S j)) /\
      curvatures_right B (fun i j => ranges_of prec (curvature_program jet_of) B (j + i * m)).
    Proof.
      split; [exact (ranges_of_right prec (t :: _) B O)|]. split.
      - intros j L. rewrite <- (table_entry m (fun j => derivative j t) j 0%term L). exact (ranges_of_right prec (t :: _) B (S j)).
      - intros i Li j Lj. cbn [curvature_program jet_of].
        generalize (ranges_of_right prec (table (m * m) (fun l => derivative (l mod m) (derivative (l / m) t))) B (j + i * m)).
        unfold nth_term. now rewrite table_entry, Nat.mod_add, Nat.div_add, Nat.mod_small, Nat.div_small by nia.
    Qed.

    Theorem search_sound depth : forall done B, Forall settled done -> search jet_of depth done B = true -> settled B.
    Proof.
      induction depth as [|deeper IH]; intros done B Done E; [easy|]. cbn [search] in E.
      pose proof (range_of_right prec t B) as Whole. change (ranges_of prec (value_program jet_of) B O) with (range_of prec t B) in E.
      assert (Length : length (middle B) = m) by (unfold middle, table; now rewrite map_length, seq_length).
      destruct (jet_right B) as (_ & First & Second), (jet_right (map only (middle B))) as (Start & Starts & _).
      apply orb_prop in E as [E|[[Centre _]%andb_prop E]%andb_prop]; [intros w; now apply shows_signs_sound with (1 := Whole)|].
      assert (BySlopes : forall slope otherwise, slopes_right B slope -> (otherwise = true -> settled B) ->
        shows_signs (mean_value_form prec B (middle B) (range_of prec t B)
                       (ranges_of prec (slope_program jet_of) (map only (middle B)) O) slope) wanted |||
        match (if range_of prec t B then lowest_face B slope m else None) with
        | Some face => any (is_part face) done ||| search jet_of deeper done face | None => otherwise end = true -> settled B).
      { intros slope otherwise Slope Otherwise [Form|Face]%orb_prop.
        - intros w. apply shows_signs_sound with (2 := Form), mean_value_form_right; now rewrite ?Length.
        - destruct (range_of prec t B); [|auto]. destruct (lowest_face B slope m) as [face|] eqn:F; [|auto].
          apply (face_settles B slope m face); auto; [intros w; now apply is_some_defined with (1 := Whole)|].
          apply orb_prop in Face as [(other & In & Part)%any_true|Face]; [|now apply (IH done)].
          intros w W. apply (proj1 (Forall_forall _ _) Done _ In). now apply (is_part_sound w face). }
      revert E. apply BySlopes; [easy|]. apply BySlopes.
      - intros i L. rewrite table_entry by easy. apply mean_value_form_right; rewrite ?Length; auto.
      - intros [[Defined Rises]%andb_prop|Halves]%orb_prop.
        + revert Rises. apply origin_settles; [|easy..]. intros w. now apply is_some_defined with (1 := Whole).
        + destruct cut_of as [[j c]|]; [|easy].
          destruct Qle_bool; apply andb_prop in Halves as [Near%(IH _ _ Done) Far%IH]; auto; now apply (halves_settle B j c).
    Qed.
  End Function.
End Search.

Module NativeInterval := Float_full.FloatIntervalFull Primitive_ops.PrimitiveFloat.
Module Native := Search NativeInterval.
Module Exact := Search WideInterval.

(** A variable that the formula does not mention is held at the origin. *)
Definition trimmed B t origin := table (length origin) (fun j => if mentions j t then side_of B j else only (coordinate origin j)).

(** The machine's numbers are faster, but the library rounds them outwards even where a result is exact. *)
Definition subdivides depth B origin t strict :=
  let native := Primitive_ops.PrimitiveFloat.PtoP 53 in
  let wide := WideFloat.PtoP 60 in
  Native.search native strict origin (Native.jet_of native t strict origin) depth [] (trimmed B t origin) |||
  Exact.search wide strict origin (Exact.jet_of wide t strict origin) depth [] (trimmed B t origin).

Theorem subdivides_sound w depth B origin t strict :
  subdivides depth B origin t strict = true -> inside w B -> holds w (t, positive_if strict).
Proof.
  intros E W. set (u j := if mentions j t then w j else number (coordinate origin j)).
  destruct (agree w u t) as [Value Defined]; [intros j M; unfold u; now rewrite M|]. unfold holds. cbn [fst]. rewrite Value, Defined.
  apply orb_prop in E as [E%Native.search_sound|E%Exact.search_sound]; try apply Forall_nil; apply E; intros j; unfold side_of at 1, trimmed;
    (destruct (le_lt_dec (length origin) j); [now rewrite nth_overflow by (unfold table; now rewrite map_length, seq_length)|]);
    rewrite table_entry by easy; unfold u; destruct mentions; try apply W; split; apply Rle_refl.
Qed.
